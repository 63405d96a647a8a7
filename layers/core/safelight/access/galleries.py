"""Who may read and change a gallery, and which photos may go in one."""

from safelight.access.caller import Caller
from safelight.access.lists import acts_as_owner, reads_as_owner
from safelight.access.photos import Viewer
from safelight.foundation.errors import Forbidden, NotFound, Refusal
from safelight.model.accounts import User
from safelight.model.galleries import Gallery
from safelight.model.photos import Photo, Status


def manages_galleries_of(caller: Caller, user: User) -> bool:
    return acts_as_owner(caller, user.organisation_id, user.id)


def sees_galleries_of(caller: Caller, user: User) -> bool:
    return reads_as_owner(caller, user.organisation_id, user.id)


def require_galleries_of(caller: Caller, user: User) -> None:
    if not manages_galleries_of(caller, user):
        raise caller.refusal("These galleries are not yours")


def owns(caller: Caller, gallery: Gallery) -> bool:
    return acts_as_owner(caller, gallery.organisation_id, gallery.member_id)


def oversees(caller: Caller, gallery: Gallery) -> bool:
    return reads_as_owner(caller, gallery.organisation_id, gallery.member_id)


def require_owner(caller: Caller, gallery: Gallery) -> None:
    if not owns(caller, gallery):
        raise caller.refusal("The gallery is not yours")


def may_read(caller: Caller, gallery: Gallery, reference: str) -> bool:
    """Whoever names a private gallery by its token has been given its link."""
    return (
        not gallery.private or (gallery.has_link and reference == gallery.token) or oversees(caller, gallery)
    )


def refusal_to_add(
    viewer: Viewer, gallery: Gallery, photo: Photo | None, author: User | None
) -> Refusal | None:
    if photo is None or photo.status is not Status.READY:
        return NotFound("Not found")
    if not photo.is_live:
        return Forbidden("The photo has been deleted")
    view = viewer.view(photo)
    if view is None:
        return Forbidden("The photo is private")
    if author and not author.active and view.shows_author:
        return Forbidden("The photo belongs to a deactivated user")
    if not gallery.admits(photo):
        return Forbidden("A portfolio or profile gallery holds only its owner's photos")
    return None
