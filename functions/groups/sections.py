from typing import Annotated, Self

from pydantic import Field, StringConstraints

from safelight.foundation import clock, limits
from safelight.model.photos import Rendition
from safelight.usecases.groups import cameras, sections
from safelight.usecases.groups.sections import SectionView
from safelight.web import Id, Name, Router, Who, caller

from .dialect import Done, PascalIn, PascalOut

router = Router()

_CENTURY = 36_525 * clock.DAY


class SectionName(PascalIn):
    name: Name


class SectionOrder(PascalIn):
    section_ids: list[Id] = Field(
        max_length=limits.SECTIONS_IN_GROUP, description="Each of the group's sections, once."
    )


class SectionPhotos(PascalIn):
    photo_ids: list[Id] = Field(min_length=1, max_length=100)


class ClockShift(PascalIn):
    camera: Annotated[str, StringConstraints(max_length=1000)]
    shift_seconds: int = Field(ge=-_CENTURY, le=_CENTURY, description="The whole shift. 0 undoes it.")


class Section(PascalOut):
    section_id: int
    name: str
    count: int

    @classmethod
    def of(cls, view: SectionView) -> Self:
        return cls(section_id=view.section.id, name=view.section.name, count=view.count)


class Sections(PascalOut):
    sections: list[Section]


class Camera(PascalOut):
    camera: str = Field(description="Its model, and the end of its serial number where the files give one.")
    count: int
    first_unix: int
    last_unix: int
    utc_offset_seconds: int = Field(
        description="East of UTC: the offset in which its first photo's time is shown."
    )
    shift_seconds: int = Field(description="The shift of its first photo, which `FirstUnix` includes.")
    other_shift_count: int = Field(
        description="How many of its photos have another shift than that. A photo that was moved or "
        "copied here keeps its own, until this camera's shift is set in this group."
    )
    thumb: str

    @classmethod
    def of(cls, camera: cameras.Camera) -> Self:
        return cls(
            camera=camera.name,
            count=camera.count,
            first_unix=camera.first_at,
            last_unix=camera.last_at,
            utc_offset_seconds=camera.first.photo.clock_offset,
            shift_seconds=camera.shift,
            other_shift_count=camera.other_shift_count,
            thumb=camera.first.path(Rendition.SMALL) or "",
        )


class Cameras(PascalOut):
    cameras: list[Camera]


@router.get("/v1/Group/<group>/Section", Who.STAFF)
def list_sections(group: str) -> Sections:
    """List a group's sections in the order of its page.

    Until staff reorder them, sections go by their first photos in a group that is sorted by time, and
    otherwise by the names that they were made with.
    """
    return Sections(sections=[Section.of(view) for view in sections.list_all(caller(), group)])


@router.post("/v1/Group/<group>/Section", Who.STAFF)
def find_or_make_section(group: str, body: SectionName) -> Section:
    """Get the section that has this name or was made with it, and make it if there is none.

    Names match in any case. A folder that is uploaded again thus finds its section after a renaming. A group
    has at most 100 sections.
    """
    return Section.of(sections.find_or_make(caller(), group, body.name))


@router.put("/v1/Group/<group>/Section", Who.STAFF)
def reorder_sections(group: str, body: SectionOrder) -> Sections:
    """Put a group's sections in this order."""
    return Sections(
        sections=[Section.of(view) for view in sections.reorder(caller(), group, body.section_ids)]
    )


@router.put("/v1/Group/<group>/Section/<section_id>", Who.STAFF)
def rename_section(group: str, section_id: Id, body: SectionName) -> Section:
    """Rename a section. A name that another has is 409."""
    return Section.of(sections.rename(caller(), group, section_id, body.name))


@router.delete("/v1/Group/<group>/Section/<section_id>", Who.STAFF)
def delete_section(group: str, section_id: Id) -> Done:
    """Delete a section. Its photos stay in the group."""
    sections.delete(caller(), group, section_id)
    return Done()


@router.put("/v1/Group/<group>/Section/<section_id>/Photo", Who.STAFF)
def move_to_section(group: str, section_id: Id, body: SectionPhotos) -> Done:
    """Move up to 100 photos of the group to a section. Section 0 is none."""
    sections.move_photos(caller(), group, section_id, body.photo_ids)
    return Done()


@router.get("/v1/Group/<group>/Camera", Who.STAFF)
def list_cameras(group: str) -> Cameras:
    """List the cameras that took a group's photos. Times are after any shift."""
    return Cameras(cameras=[Camera.of(camera) for camera in cameras.list_all(caller(), group)])


@router.put("/v1/Group/<group>/Camera", Who.STAFF)
def shift_camera(group: str, body: ClockShift) -> Done:
    """Shift a camera's clock within this group, for later uploads too. The files are not changed.

    A job then puts its photos in their new order. The shift replaces any that a photo of this camera has
    brought from another group. Up to 50 cameras of a group can be shifted.
    """
    cameras.shift(caller(), group, body.camera, body.shift_seconds)
    return Done()
