"""The sections of a group."""

import unicodedata
from collections.abc import Sequence
from dataclasses import replace

from safelight.access import Caller, Viewer
from safelight.foundation import clock, ids, jobs, limits
from safelight.foundation.errors import Conflict, Invalid, found
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Write, retry_when_stale
from safelight.model.arrangement import NO_SECTION, ArrangeGroup, Section
from safelight.model.groups import Group
from safelight.model.photos import Photo
from safelight.stores import audit
from safelight.stores import groups as store
from safelight.stores import photos as photo_store
from safelight.usecases.groups import arranging, reading
from safelight.usecases.groups.outline import Outline


@immutable
class SectionView:
    section: Section
    count: int


def list_all(caller: Caller, group_id: str) -> list[SectionView]:
    return _views(caller, reading.get_to_change(caller, group_id))


@retry_when_stale
def find_or_make(caller: Caller, group_id: str, name: str) -> SectionView:
    group = reading.get_to_fill(caller, group_id)
    matches = [each for each in group.sections if _alike(each.name, name)]
    matches += [each for each in group.sections if _alike(each.first_name, name)]
    if matches:
        return _view(caller, group, matches[0].id)
    if len(group.sections) >= limits.SECTIONS_IN_GROUP:
        raise Invalid(f"A group has at most {limits.SECTIONS_IN_GROUP} sections")
    section = Section(group.sections_made + 1, name, name)
    _save(replace(group, sections_made=section.id), [*group.sections, section])
    return SectionView(section, 0)


@retry_when_stale
def rename(caller: Caller, group_id: str, section_id: int, name: str) -> SectionView:
    group = reading.get_to_edit(caller, group_id)
    section = found(group.section(section_id), "Section")
    if any(_alike(other.name, name) for other in group.sections if other is not section):
        raise Conflict(f"The group has a section named {name!r} already")
    if name != section.name:
        group = _save(
            group, [replace(each, name=name) if each is section else each for each in group.sections]
        )
    return _view(caller, group, section_id)


@retry_when_stale
def reorder(caller: Caller, group_id: str, section_ids: Sequence[int]) -> list[SectionView]:
    group = reading.get_to_edit(caller, group_id)
    if sorted(section_ids) != sorted(section.id for section in group.sections):
        raise Invalid("SectionIds must name each of the group's sections once")
    ordered = sorted(group.sections, key=lambda section: section_ids.index(section.id))
    return _views(caller, _save(replace(group, sections_arranged=True), ordered))


@retry_when_stale
def delete(caller: Caller, group_id: str, section_id: int) -> None:
    group = reading.get_to_edit(caller, group_id)
    section = found(group.section(section_id), "Section")
    _save(
        group,
        [each for each in group.sections if each is not section],
        jobs.schedule(ArrangeGroup(group.id)),
        audit.record(caller.actor, group.organisation_id, "group.section_deleted", group.id),
    )


def move_photos(caller: Caller, group_id: str, section_id: int, photo_ids: Sequence[int]) -> None:
    group = reading.get_to_edit(caller, group_id)
    if section_id != NO_SECTION:
        found(group.section(section_id), "Section")
    viewer = Viewer(caller)
    photos = photo_store.find_many(photo_ids)
    present = {photo.id for photo in photos if photo.group_id == group.id and viewer.view_in_group(photo)}
    if stranger := next((each for each in photo_ids if each not in present), None):
        raise Invalid(f"The photo {ids.as_uuid(stranger)} is not in this group. Nothing was moved")

    def moved(photo: Photo) -> Photo:
        return arranging.fitted(photo, group, section_id) if photo.group_id == group.id else photo

    for photo_id in present:
        photo_store.change(photo_id, moved)


def _save(group: Group, sections: Sequence[Section], *also: Write) -> Group:
    return store.groups.save(replace(group, sections=tuple(sections), updated_at=clock.now()), *also)


def _views(caller: Caller, group: Group) -> list[SectionView]:
    outline = Outline(Viewer(caller), group)
    return [
        SectionView(section, sum(outline.slots.get(section.id, {}).values()))
        for section in map(group.section, outline.section_ids)
        if section
    ]


def _view(caller: Caller, group: Group, section_id: int) -> SectionView:
    return next(view for view in _views(caller, group) if view.section.id == section_id)


def _alike(one: str, other: str) -> bool:
    """A Mac spells a folder's accents apart from their letters."""
    return unicodedata.normalize("NFC", one).casefold() == unicodedata.normalize("NFC", other).casefold()
