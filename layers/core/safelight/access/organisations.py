"""Who may act in an organisation."""

from safelight.access.caller import Caller
from safelight.access.permissions import Permission
from safelight.model.accounts import User


def own_organisation(caller: Caller) -> int:
    if caller.organisation_id is None:
        raise caller.refusal("This needs a member's token or an API key")
    return caller.organisation_id


def require_staff(caller: Caller) -> None:
    if not caller.belongs_to(own_organisation(caller)):
        raise caller.refusal("This is for the organisation's staff, and not for the role `user`")


def require_member(caller: Caller, organisation_id: int) -> None:
    if not caller.belongs_to(organisation_id):
        raise caller.refusal("Only members of the organisation may do this")


def require_admin(caller: Caller, organisation_id: int) -> None:
    if not caller.administers(organisation_id):
        raise caller.refusal("Only admins of the organisation may do this")


def require_self_or_admin(caller: Caller, user: User) -> None:
    if not (caller.is_user(user.id) or caller.may(Permission.MEMBER_MANAGE, user.organisation_id)):
        raise caller.refusal("Only that member and the organisation's admins may do this")


def may_change(caller: Caller, organisation_id: int, owner_id: int | None) -> bool:
    """A tag, an article or a place."""
    needed = Permission.CONTENT_CREATE if caller.is_user(owner_id) else Permission.CONTENT_EDIT_ANY
    return caller.may(needed, organisation_id)


def may_know(caller: Caller, user: User) -> bool:
    """That they exist, and their name. Staff are known to anyone, but an app's user is a private person."""
    return user.is_staff or caller.is_user(user.id) or caller.belongs_to(user.organisation_id)


def may_see_contact(caller: Caller, user: User) -> bool:
    """A member's email and IP addresses."""
    return caller.is_user(user.id) or caller.may(Permission.MEMBER_MANAGE, user.organisation_id)
