"""A photo together with what it refers to, as far as one caller may see."""

from collections.abc import Sequence

from safelight.access import Caller, Permission, PhotoView, Viewer
from safelight.access.library import tag_ids_shown, voice_of
from safelight.foundation.immutable import immutable
from safelight.model.accounts import User
from safelight.model.photos import Photo
from safelight.model.visibility import Visibility
from safelight.stores import photos as photo_store
from safelight.usecases.accounts import profiles
from safelight.usecases.collections.reading import readable_ids
from safelight.usecases.library.tags import Tag, TagBook, find_many


@immutable
class Image:
    view: PhotoView
    author: User | None
    tags: list[Tag]
    """Public and private alike, if the caller may see the latter."""
    collection_ids: list[int]
    visibility: Visibility = Visibility.PUBLIC
    """As it is in effect, which a public album widens."""

    @property
    def is_flagged(self) -> bool:
        return voice_of(self.view.caller) in self.view.photo.flagged_by


def get(caller: Caller, photo_id: int) -> Image:
    return describe(caller, Viewer(caller).require_view(photo_store.find(photo_id)).photo)


def tags_on(caller: Caller, photo_id: int, *, private: bool) -> list[Tag]:
    photo = Viewer(caller).require_view(photo_store.find(photo_id)).photo
    if private:
        caller.require(Permission.LIBRARY_READ, photo.organisation_id)
    return list(find_many(photo.private_tag_ids if private else photo.tag_ids).values())


def describe(caller: Caller, photo: Photo) -> Image:
    """For a photo that the caller is known to see."""
    return describe_all(caller, [PhotoView(photo, caller)])[0]


def describe_all(
    caller: Caller, views: Sequence[PhotoView], book: TagBook | None = None, viewer: Viewer | None = None
) -> list[Image]:
    """One batch of reads each for the authors, the tags, the places and the collections."""
    book = book or TagBook(caller.organisation_id)
    viewer = viewer or Viewer(caller)
    viewer.load_places(view.photo.audience for view in views)
    book.load(tag_id for view in views for tag_id in tag_ids_shown(view))
    authors = profiles.known_among(caller, (view.shown.author_id for view in views))
    collection_ids = {collection_id for view in views for collection_id in view.photo.collection_ids}
    readable = readable_ids(caller, collection_ids)
    return [
        Image(
            view,
            author=authors.get(view.shown.author_id or 0),
            tags=book.existing(tag_ids_shown(view)),
            collection_ids=[held for held in view.photo.collection_ids if held in readable],
            visibility=viewer.visibility_of(view.photo),
        )
        for view in views
    ]
