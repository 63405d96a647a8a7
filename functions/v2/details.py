"""The fields of a photo that a caller may set, on a new photo or on one that is there."""

import html
import json
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, StrictBool, StringConstraints, model_validator

from safelight.model import edits
from safelight.model.photos import Moderation, Photo, Visibility
from safelight.usecases.photos import changes
from safelight.usecases.roll import editing
from safelight.usecases.roll.sight import Verdict
from safelight.web import Text, caller

from .schemas import plain
from .wire import Exact, ExternalId, Moment, NoPoint, unless_given

_METADATA_BYTES = 4096

Paragraph = Annotated[str, StringConstraints(max_length=2000)]
Pixels = Annotated[int, Field(strict=True, ge=0, le=1_000_000), NoPoint]
Side = Annotated[int, Field(strict=True, ge=1, le=1_000_000), NoPoint]


def _as_text(metadata: dict[str, Any]) -> str:
    return json.dumps(metadata, ensure_ascii=False, separators=(",", ":"))


def _small(metadata: dict[str, Any]) -> dict[str, Any]:
    if len(_as_text(metadata).encode()) > _METADATA_BYTES:
        raise ValueError(f"as JSON, this is at most {_METADATA_BYTES:,} bytes")
    return metadata


class Crop(Exact):
    """In pixels of the upright original."""

    x: Pixels
    y: Pixels
    width: Side
    height: Side


class Edit(Exact):
    """The crop is made first, then the turn, then the flip. It replaces any earlier edit."""

    rotate: Literal[0, 90, 180, 270] = Field(default=0, description="Degrees clockwise")
    flip: edits.Flip | None = None
    crop: Crop | None = None

    def as_stored(self) -> edits.Edit:
        return edits.Edit(self.rotate, self.flip, edits.Crop(**dict(self.crop)) if self.crop else None)


class Details(Exact):
    """A field that is left out stays as it is. Null clears it. A waiting photo's file fills in blanks."""

    caption: Paragraph | None = None
    description: Annotated[str, StringConstraints(max_length=10_000)] | None = None
    people: Paragraph | None = None
    location: Text | None = None
    photographer: Text | None = None
    copyright: Text | None = None
    credit: Text | None = None
    camera: Text | None = None
    keywords: (
        Annotated[list[Annotated[str, StringConstraints(max_length=100)]], Field(max_length=100)] | None
    ) = None
    taken_at: Moment | None = Field(
        default=None,
        description="Without an offset, it keeps the camera's offset, or else takes the organisation's",
    )
    latitude: Annotated[float, Field(strict=True, ge=-90, le=90)] | None = Field(
        default=None, description="Give it together with `longitude`"
    )
    longitude: Annotated[float, Field(strict=True, ge=-180, le=180)] | None = None
    show_location: StrictBool = unless_given("False keeps the position to its author and the admins")
    visibility: Visibility = unless_given()
    moderation: Verdict = unless_given("Admins set any but `held`. Its author may set `hidden`")
    favourite: StrictBool = unless_given(
        "Each caller has their own, on any photo that they see. It is the flag of Hail's API"
    )
    edit: Edit | None = Field(default=None, description="It redraws the renditions, and null undoes it")
    external_id: ExternalId | None = Field(
        default=None,
        description="Your own id for it, which an album's guests don't get. It need not be unique",
    )
    metadata: Annotated[dict[str, Any], AfterValidator(_small)] | None = Field(
        default=None,
        description=f"Your own, of up to {_METADATA_BYTES:,} bytes. It is replaced as a whole, "
        "and an album's guests don't get it",
    )

    @model_validator(mode="after")
    def _whole_position(self) -> Self:
        if len({"latitude", "longitude"} & self.named) == 1 or (self.latitude is None) != (
            self.longitude is None
        ):
            raise ValueError("latitude and longitude go together")
        return self

    @property
    def named(self) -> set[str]:
        return self.model_fields_set & Details.model_fields.keys()

    def apply(self, photo: Photo) -> Photo:
        for name in sorted(self.named):
            photo = self.apply_one(name, photo)
        return photo

    def apply_one(self, name: str, photo: Photo) -> Photo:
        value = getattr(self, name)
        match name:
            case "taken_at":
                return editing.with_moment(photo, value)
            case "visibility":
                return changes.with_visibility(caller(), photo, value)
            case "moderation":
                return changes.with_moderation(caller(), photo, Moderation(value.value))
            case "favourite":
                return editing.with_favourite(caller(), photo, value)
            case "edit":
                return changes.with_edit(photo, value and value.as_stored())
            case "keywords":
                value = tuple(dict.fromkeys(filter(None, value or ())))
            case "metadata":
                value = None if value is None else _as_text(value)
            case "people" | "description":  # What is sent back as it was read keeps its markup.
                stored = getattr(photo, name)
                value = stored if (value or None) == plain(stored) else html.escape(value or "", quote=False)
        changed: dict[str, Any] = {name: None if value == "" else value}
        return replace(photo, **changed)
