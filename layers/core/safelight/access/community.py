"""Who may post in, see and change categories and albums, and what a post's EXIF may tell."""

from collections.abc import Iterable, Mapping
from typing import Any

from safelight.access.caller import Caller
from safelight.access.organisations import may_change
from safelight.access.permissions import Permission
from safelight.access.photos import PhotoView, Viewer, keeps, may_see_place
from safelight.model import exif_tags
from safelight.model.community import Place
from safelight.model.photos import Audience
from safelight.model.post_refusals import MayNotPost
from safelight.stores import community as store


def require_post(caller: Caller, place: Place) -> None:
    """Staff post wherever they can look, within their own organisation."""
    may_add = caller.is_staff and caller.may(Permission.PHOTO_UPLOAD, place.organisation_id)
    if not (may_add and may_see_place(caller, place)):
        raise MayNotPost


def require_see(caller: Caller, place: Place) -> None:
    if not may_see_place(caller, place):
        raise caller.refusal("You may not see this album")


def require_manage(caller: Caller, place: Place) -> None:
    if not may_change(caller, place.organisation_id, place.owner_id):
        who = "the album's owner and the organisation's admins" if place.owner_id else "admins"
        raise caller.refusal(f"Only {who} may change this")


def moderates(caller: Caller) -> bool:
    """Hiding, locking, pinning and featuring."""
    return Permission.PHOTO_MODERATE in caller.permissions


def is_trusted(caller: Caller) -> bool:
    """An API key is taken at its word: for the author, the date, the IP address and HTML."""
    return caller.user is None and Permission.PHOTO_EDIT_ANY in caller.permissions


def visible_exif(view: PhotoView, tags: Mapping[str, Any]) -> dict[str, Any]:
    def is_shown(section: str, name: str) -> bool:
        if section == "GPS":
            return view.shows_location
        if name == "XPKeywords":
            return view.shows_keywords
        if name in ("ImageDescription", "XPComment", "XPTitle"):
            return view.shows_files_words
        if not view.shows_author:
            return name in exif_tags.IMPERSONAL
        return view.shows_location or not name.startswith("0x")  # A maker's own tag may hold the place.

    return {key: value for key, value in tags.items() if is_shown(*key.split(".", 1))}


class CommunityViewer(Viewer):
    """A viewer that also hands out the places it has read, and takes those that are already at hand."""

    def __init__(self, caller: Caller, known: Iterable[Place] = ()) -> None:
        super().__init__(caller)
        self._places |= {place.id: place for place in known}

    def place(self, place_id: int | None) -> Place | None:
        if place_id and place_id not in self._places:
            self._places[place_id] = store.find_place(place_id)
        return self._places[place_id] if place_id else None

    def sees_place(self, place: Place) -> bool:
        return may_see_place(self.caller, place)

    def author_of(self, audience: Audience, anonymous: bool) -> int | None:
        """Whom a post counts towards, and is found under."""
        is_known = not anonymous or keeps(self.caller, audience)
        return audience.author_id if is_known else None
