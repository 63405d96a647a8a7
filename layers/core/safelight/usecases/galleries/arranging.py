"""Putting photos in a gallery, and galleries in order, beside an anchor."""

from enum import Enum, StrEnum, auto

from safelight.access import Caller, Viewer
from safelight.access import galleries as rules
from safelight.foundation.errors import Invalid, NotFound, Refusal, found
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import retry_when_stale
from safelight.model.galleries import Gallery, galleries_list_id
from safelight.model.photos import Photo
from safelight.stores import accounts, ordering
from safelight.stores import galleries as store
from safelight.stores import photos as photo_store
from safelight.stores.ordering import OrderedList, Splice
from safelight.usecases.galleries import reading


class Side(Enum):
    BEFORE = auto()
    AFTER = auto()


@immutable
class Anchor:
    """After nothing is the beginning, and before nothing is the end."""

    side: Side = Side.AFTER
    id: int | None = None

    def position_in(self, listed: OrderedList, moving: tuple[int, ...], where: str) -> int:
        if self.id is None:
            return 0 if self.side is Side.AFTER else listed.count
        if self.id in moving:
            raise Invalid(f"{self.id} can't be placed before or after itself")
        position = listed.positions([self.id]).get(self.id)
        if position is None:
            raise self.missing_from(where)
        return position + 1 if self.side is Side.AFTER else position

    def missing_from(self, where: str) -> Invalid:
        return Invalid(f"Nothing can go {self.side.name.lower()} {self.id}, which is not in {where}")


@immutable(kw_only=True)
class ItemsEdit:
    add: tuple[int, ...]
    anchor: Anchor
    remove: tuple[int, ...]


class Done(StrEnum):
    ADDED = auto()
    REMOVED = auto()


Outcomes = dict[int, Done | Refusal]


@retry_when_stale
def edit_items(caller: Caller, user_id: int, reference: str, edit: ItemsEdit) -> Outcomes:
    """A photo that is refused stays as it was, and the others go through."""
    named = (*edit.add, *edit.remove)
    ordering.require_within_edit_limit(named)
    gallery = reading.get_to_change(caller, user_id, reference)
    anchors = [] if edit.anchor.id is None else [edit.anchor.id]
    photos = {photo.id: photo for photo in photo_store.find_many((*named, *anchors))}
    if any(anchor not in photos or not photos[anchor].is_live for anchor in anchors):
        raise edit.anchor.missing_from("the gallery")
    outcomes = _admit(caller, gallery, edit.add, photos)

    # The list is read last, which leaves other writers the least time to get in between.
    listed = found(ordering.find(gallery.list_id), "Gallery")
    at = edit.anchor.position_in(listed, edit.add, "the gallery")
    removable = photos.keys() | listed.positions(edit.remove).keys()
    for photo_id in edit.remove:
        outcomes.setdefault(photo_id, Done.REMOVED if photo_id in removable else NotFound("Not found"))
    splice = Splice(at=at, insert=_those(outcomes, Done.ADDED), remove=_those(outcomes, Done.REMOVED))
    listed.draft(splice).commit(store.galleries.unchanged(gallery))
    return outcomes


@retry_when_stale
def reposition(caller: Caller, user_id: int, gallery_ids: tuple[int, ...], anchor: Anchor) -> None:
    ordering.require_within_edit_limit(gallery_ids)
    rules.require_galleries_of(caller, found(accounts.find_user(user_id), "User"))
    order = found(ordering.find(galleries_list_id(user_id)), "Gallery")
    if strangers := set(gallery_ids) - order.positions(gallery_ids).keys():
        raise NotFound(f"Gallery {min(strangers)} not found")
    at = anchor.position_in(order, gallery_ids, "this member's galleries")
    order.draft(Splice(at=at, insert=gallery_ids)).commit()


def _admit(
    caller: Caller, gallery: Gallery, photo_ids: tuple[int, ...], photos: dict[int, Photo]
) -> Outcomes:
    viewer = Viewer(caller)
    viewer.load_places(photo.audience for photo in photos.values())
    authors = accounts.find_users(photo.author_id for photo in photos.values() if photo.author_id)
    outcomes: Outcomes = {}
    for photo_id in photo_ids:
        photo = photos.get(photo_id)
        author = authors.get(photo.author_id) if photo and photo.author_id else None
        outcomes[photo_id] = rules.refusal_to_add(viewer, gallery, photo, author) or Done.ADDED
    return outcomes


def _those(outcomes: Outcomes, done: Done) -> tuple[int, ...]:
    return tuple(photo_id for photo_id, outcome in outcomes.items() if outcome is done)
