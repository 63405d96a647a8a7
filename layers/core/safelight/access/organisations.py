"""Who may act in an organisation."""

from safelight.access.caller import Caller
from safelight.access.permissions import GRANTS, Permission, codes_of
from safelight.foundation.errors import Forbidden
from safelight.model.accounts import Role, User


def own_organisation(caller: Caller) -> int:
    if caller.organisation_id is None:
        raise caller.refusal("This needs a member's token or an API key")
    return caller.organisation_id


def require_staff(caller: Caller) -> None:
    own_organisation(caller)
    if not caller.is_staff:
        raise caller.refusal("This is for the organisation's staff, and not for the role `user`")


def require_member(caller: Caller, organisation_id: int) -> None:
    if not caller.belongs_to(organisation_id):
        raise caller.refusal("Only members of the organisation may do this")


def require_admin(caller: Caller, organisation_id: int) -> None:
    if not caller.administers(organisation_id):
        raise caller.refusal("Only admins of the organisation may do this")


def require_managing(caller: Caller, organisation_id: int, role: Role) -> None:
    """A limited key could otherwise make an admin, and act with their token."""
    caller.require(Permission.MEMBER_MANAGE, organisation_id)
    if role is not Role.USER:
        require_no_more(caller, GRANTS[role], f"A member with the role `{role}`")


def require_no_more(caller: Caller, permissions: frozenset[Permission], holder: str) -> None:
    if caller.limit is not None and (beyond := codes_of(permissions - caller.limit)):
        raise Forbidden(f"{holder} has permissions that this API key lacks, such as `{beyond[0]}`")


def require_self_or_admin(caller: Caller, user: User) -> None:
    if not (caller.is_user(user.id) or caller.may(Permission.MEMBER_MANAGE, user.organisation_id)):
        raise caller.refusal("Only that member and the organisation's admins may do this")


def may_change(caller: Caller, organisation_id: int, owner_id: int | None) -> bool:
    """A tag, an article or a place."""
    needed = Permission.CONTENT_CREATE if caller.is_user(owner_id) else Permission.CONTENT_EDIT_ANY
    return caller.may(needed, organisation_id)


def may_know(caller: Caller, user: User) -> bool:
    """That they exist, and their name. Staff are known to anyone, but an app's user is a private person."""
    is_insider = caller.belongs_to(user.organisation_id) or caller.may(
        Permission.MEMBER_READ, user.organisation_id
    )
    return user.is_staff or caller.is_user(user.id) or is_insider


def may_see_contact(caller: Caller, user: User) -> bool:
    """A member's email and IP addresses."""
    return caller.is_user(user.id) or caller.may(Permission.MEMBER_MANAGE, user.organisation_id)
