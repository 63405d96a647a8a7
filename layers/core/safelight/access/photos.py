"""Who may see a photo, and how much of it."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cached_property
from typing import Self

from safelight.access import pins
from safelight.access.caller import PUBLIC, Caller
from safelight.access.permissions import Permission
from safelight.access.sight import Onlooker, Way, is_seen
from safelight.foundation.errors import Forbidden, NotFound
from safelight.foundation.immutable import immutable
from safelight.model.clips import Playback, Video
from safelight.model.community import Place
from safelight.model.groups import Group
from safelight.model.handling import Secret
from safelight.model.photos import Audience, Photo, Rendition
from safelight.model.visibility import Visibility
from safelight.stores import community as community_store
from safelight.stores import groups as group_store
from safelight.stores import jpegs, links


def keeps(caller: Caller, photo: Photo | Audience) -> bool:
    """A photo's keepers, its author and the admins, see all of it whatever its settings."""
    return caller.is_user(photo.author_id) or caller.may(Permission.PHOTO_SEE_ANY, photo.organisation_id)


def may_edit(caller: Caller, photo: Photo) -> bool:
    needed = Permission.PHOTO_EDIT_OWN if caller.is_user(photo.author_id) else Permission.PHOTO_EDIT_ANY
    return caller.may(needed, photo.organisation_id)


def may_change(caller: Caller, photo: Photo) -> bool:
    """As `may_edit`, but a locked photo is for admins alone."""
    is_open = not photo.locked or caller.may(Permission.PHOTO_MODERATE, photo.organisation_id)
    return is_open and may_edit(caller, photo)


def require_edit(caller: Caller, photo: Photo) -> None:
    if not may_edit(caller, photo):
        raise caller.refusal("Only the photo's author and the organisation's admins may change it")
    if not may_change(caller, photo):
        raise Forbidden("The photo is locked: only admins may change it")


def require_restore(caller: Caller, photo: Photo) -> None:
    require_edit(caller, photo)
    if photo.deleted_by_admin and not caller.may(Permission.PHOTO_PURGE, photo.organisation_id):
        raise Forbidden("An admin deleted this photo, so only an admin may restore it")


def require_delete_with_group(caller: Caller, organisation_id: int, photos: Iterable[Photo]) -> None:
    """A group's photos go with it, so whoever deletes it must know what they delete."""
    if caller.may(Permission.PHOTO_EDIT_ANY, organisation_id):
        return
    viewer = Viewer(caller)
    if any(photo.locked or not viewer.sees(photo.audience) for photo in photos):
        raise Forbidden("The group holds a locked photo, or one hidden from you: only admins may delete it")


def may_see_place(caller: Caller, place: Place) -> bool:
    admitted = place.admitted_ids
    return (
        admitted is None
        or caller.user_id in admitted
        or caller.may(Permission.PHOTO_SEE_ANY, place.organisation_id)
    )


@immutable
class PhotoView:
    """A photo as one caller may see it. Every path in a response comes from here, and every redaction."""

    photo: Photo
    caller: Caller
    is_given: bool = False
    """Its renditions are shown unmarked, as the cover that its group gives away. Its original is not."""

    def as_cover_of(self, group: Group) -> "PhotoView":
        return replace(self, is_given=group.given_photo_id == self.photo.id)

    @property
    def is_staff(self) -> bool:
        """Whether the caller is staff of the photo's organisation: private tags go no further."""
        return self.caller.belongs_to(self.photo.organisation_id)

    @property
    def is_inside(self) -> bool:
        """Staff, or the photo's author in whatever role."""
        return self.is_staff or self.caller.is_user(self.photo.author_id)

    @property
    def is_bought(self) -> bool:
        purchase = self.caller.purchase
        return purchase is not None and purchase.covers(self.photo.group_id, self.photo.id)

    @property
    def is_clean(self) -> bool:
        """A photo in a group is for sale: outsiders get it watermarked until a pass covers it."""
        return self.photo.group_id is None or self.is_inside or self.is_bought

    @property
    def shows_group(self) -> bool:
        """A group's id opens the whole shoot, which sight of one photo must not."""
        purchase = self.caller.purchase
        return self.is_staff or (purchase is not None and purchase.opens(self.photo.group_id))

    @property
    def shows_author(self) -> bool:
        return not self.photo.anonymous or keeps(self.caller, self.photo)

    @property
    def shows_location(self) -> bool:
        return self.photo.show_location or keeps(self.caller, self.photo)

    @property
    def shows_files_words(self) -> bool:
        """No one has checked them, and a caption or a keyword may name the author or the place."""
        return self.shows_author and self.shows_location

    @property
    def shows_keywords(self) -> bool:
        return self.is_inside and self.shows_files_words

    @cached_property
    def shown(self) -> Photo:
        """The record with all that the caller may not know left blank. Answers and searches read this."""
        return self.photo.without(
            *(() if self.shows_author else (Secret.AUTHOR,)),
            *(() if self.shows_location else (Secret.LOCATION,)),
            *(() if self.is_inside else (Secret.INTERNAL,)),
        )

    @property
    def gives_original(self) -> bool:
        """The original's own metadata may name a hidden place or author."""
        return self.is_clean and self.shows_location and self.shows_author

    def path(self, rendition: Rendition) -> str | None:
        """None while the photo has no renditions: before it is ready, and in the trash."""
        key = self.photo.renditions.get(
            rendition if self.is_clean or self.is_given else rendition.watermarked
        )
        return f"/{key}" if key else None

    def original_path(self, *, lasting: bool = False) -> str | None:
        """A signed link to the original, or else the largest rendition that the caller may have.

        A photo that is for sale never gets a lasting link.
        """
        if self.gives_original and self.photo.is_live:
            if lasting and self.photo.group_id is None:
                return links.lasting_original_link(self.photo)
            return links.original_link(self.photo)
        return self.path(Rendition.LARGE)

    def picture_path(self, *, lasting: bool = False) -> str | None:
        """As `original_path`, for clients that expect a picture. A clip gives its poster, at full size."""
        path = self.original_path(lasting=lasting)
        is_video = self.photo.is_clip and self.gives_original and self.photo.is_live
        return f"{path}?format=jpeg" if is_video else path

    def video_path(self) -> str | None:
        key = self.photo.renditions.get(Video.CLEAN if self.is_clean else Video.MARKED)
        return f"/{key}" if key else None

    def playback(self) -> Playback | None:
        """None for a plain photo, and for a motion photo until its clip has been read."""
        clip = self.photo.clip
        if clip is None or clip.seconds is None:
            return None
        path = self.video_path()
        problem = clip.problem or (None if path else clip.mark_problem)
        return Playback(clip.seconds, not self.photo.is_clip, path, problem)

    def motion_path(self) -> str | None:
        """A link to the second file of a Live Photo, for whoever may have the first."""
        if self.gives_original and self.photo.is_live and self.photo.motion:
            return f"{links.original_link(self.photo, self.photo.motion_name)}?format=motion"
        return None

    def jpeg_path(self) -> str | None:
        """A link to the full-size JPEG of an original in another format, for whoever may have that."""
        if self.gives_original and self.photo.is_live and jpegs.is_needed(self.photo):
            return f"{links.original_link(self.photo)}?format=jpeg"
        return None


class Viewer:
    """Answers what one caller sees. It remembers albums, categories and groups, so keep it to one request."""

    def __init__(self, caller: Caller) -> None:
        self.caller = caller
        self._places: dict[int, Place | None] = {}
        self._groups: dict[str, Group | None] = {}

    def knowing(self, group: Group) -> Self:
        self._groups[group.id] = group
        return self

    def load_for(self, photos: Collection[Photo]) -> None:
        """Fetches the places and groups that views of these photos will need, each kind in one call."""
        self.load_places(photo.audience for photo in photos)
        self._load_groups(photo for photo in photos if not self.caller.belongs_to(photo.organisation_id))

    def load_places(self, audiences: Iterable[Audience]) -> None:
        """Fetches in one call the places that later questions will need."""
        wanted = {audience.place_id for audience in audiences if audience.place_id} - self._places.keys()
        places = community_store.find_places(wanted)
        self._places |= {place_id: places.get(place_id) for place_id in wanted}

    def sees(self, audience: Audience) -> bool:
        return self._finds(audience, Way.DIRECT)

    def sees_in_group(self, audience: Audience) -> bool:
        """A group's link shows to anyone what the whole organisation may see."""
        return self._finds(audience, Way.GROUP)

    def view(self, photo: Photo) -> PhotoView | None:
        return self._view(photo, Way.DIRECT)

    def views(self, photos: Iterable[Photo]) -> list[PhotoView]:
        photos = list(photos)
        self.load_for(photos)
        return [view for photo in photos if (view := self.view(photo))]

    def require_view(self, photo: Photo | None) -> PhotoView:
        if photo is None or not photo.is_live:
            raise NotFound("Photo not found")
        if view := self.view(photo):
            return view
        raise self.caller.refusal("You may not see this photo")

    def view_in_group(self, photo: Photo) -> PhotoView | None:
        return self._view(photo, Way.GROUP)

    def view_in_list(self, photo: Photo, owner: Caller) -> PhotoView | None:
        """A list shows a photo to more people only while the list's owner may share it."""
        return self._view(photo, Way.LIST if keeps(owner, photo) else Way.DIRECT)

    def may_be_shared(self, photo: Photo, *, by: Caller) -> bool:
        """Whether a list of theirs would show it to a stranger."""
        return self._shows(PhotoView(photo, PUBLIC), Way.LIST if keeps(by, photo) else Way.DIRECT)

    def visibility_of(self, photo: Photo) -> Visibility:
        """What to report. A post in a public place is public, whatever was set on it before."""
        return Visibility.PUBLIC if self._admits(photo.audience, PUBLIC) else photo.visibility

    def _view(self, photo: Photo, way: Way) -> PhotoView | None:
        view = PhotoView(photo, self.caller)
        return view if photo.is_live and self._shows(view, way) and self._is_past_pin(view) else None

    def _is_past_pin(self, view: PhotoView) -> bool:
        """Asked of the group itself, so that a Pin holds from the moment that it is set."""
        if view.photo.group_id is None or view.is_inside or view.is_bought:
            return True
        self._load_groups([view.photo])
        group = self._groups[view.photo.group_id]
        return group is None or pins.is_open(self.caller, group)

    def _load_groups(self, photos: Iterable[Photo]) -> None:
        if wanted := {photo.group_id for photo in photos if photo.group_id} - self._groups.keys():
            self._groups |= dict.fromkeys(wanted) | {
                group.id: group for group in group_store.find_many(wanted)
            }

    def _shows(self, view: PhotoView, way: Way) -> bool:
        audience = view.photo.audience
        onlooker = Onlooker.BUYER if view.is_bought else _onlooker(view.caller, audience)
        admitted = onlooker is Onlooker.KEEPER or self._admits(audience, view.caller)
        return is_seen(audience.reach, onlooker, way, hidden=view.photo.is_hidden, admitted=admitted)

    def _finds(self, audience: Audience, way: Way) -> bool:
        """From a shelf's row. It can't tell hidden from private, which differ only in lists."""
        onlooker = _onlooker(self.caller, audience)
        admitted = onlooker is Onlooker.KEEPER or self._admits(audience, self.caller)
        return is_seen(audience.reach, onlooker, way, hidden=False, admitted=admitted)

    def _admits(self, audience: Audience, caller: Caller) -> bool:
        self.load_places([audience])
        place = self._places[audience.place_id] if audience.place_id else None
        return place is not None and may_see_place(caller, place)


def _onlooker(caller: Caller, audience: Audience) -> Onlooker:
    if keeps(caller, audience):
        return Onlooker.KEEPER
    is_inside = caller.may(Permission.LIBRARY_READ, audience.organisation_id)
    return Onlooker.COLLEAGUE if is_inside else Onlooker.OUTSIDER
