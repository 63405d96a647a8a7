"""What galleries and collections have in common: an owner, on whose word photos are shown."""

from safelight.access.caller import PUBLIC, Caller
from safelight.access.permissions import Permission
from safelight.stores import accounts


def acts_as_owner(caller: Caller, organisation_id: int, owner_id: int | None) -> bool:
    """A list is its member's own, even before an admin. An API key has no user, and acts for any member."""
    if caller.user is None or owner_id is None:
        return caller.may(Permission.CONTENT_EDIT_ANY, organisation_id)
    return caller.user_id == owner_id


def reads_as_owner(caller: Caller, organisation_id: int, owner_id: int | None) -> bool:
    """Also a key that sees everything, although it may change nothing."""
    sees_all = caller.limit is not None and caller.may(Permission.PHOTO_SEE_ANY, organisation_id)
    return sees_all or acts_as_owner(caller, organisation_id, owner_id)


def sharer(organisation_id: int, owner_id: int | None) -> Caller:
    """Whose right to share counts. A deactivated member shares no more than the public could."""
    if owner_id is None:
        return Caller.api_key_of(organisation_id)
    owner = accounts.find_user(owner_id)
    return Caller.member(owner) if owner and owner.active else PUBLIC
