"""Who may do what with tags, flags, ratings and articles."""

from safelight.access.caller import Caller
from safelight.access.organisations import may_change
from safelight.access.permissions import Permission
from safelight.access.photos import PhotoView
from safelight.model.library import Article, Tag


def voice_of(caller: Caller) -> int | None:
    """Whose flag or rating a caller's is. An API key has no user, so it speaks as its organisation."""
    return caller.user_id or caller.organisation_id


def require_voice(view: PhotoView) -> int:
    """Flags and ratings are for members of the photo's organisation."""
    view.caller.require(Permission.PHOTO_RATE, view.photo.organisation_id)
    return view.caller.user_id or view.photo.organisation_id


def require_moderate(caller: Caller, organisation_id: int) -> None:
    if not caller.may(Permission.PHOTO_MODERATE, organisation_id):
        raise caller.refusal("status: only admins of the organisation may change this")


def require_edit_tag(caller: Caller, tag: Tag) -> None:
    if not may_change(caller, tag.organisation_id, tag.author_id):
        raise caller.refusal("Only the member who made the tag and the organisation's admins may change it")


def require_edit_article(caller: Caller, article: Article) -> None:
    if not may_change(caller, article.organisation_id, article.author_id):
        raise caller.refusal("Only the article's author and the organisation's admins may change it")


def tag_ids_shown(view: PhotoView) -> tuple[int, ...]:
    """Private tags are the staff's, also on the photo of an app's user."""
    return (*view.shown.tag_ids, *(view.shown.private_tag_ids if view.is_staff else ()))
