"""A member as others know them. Whoever has the id of one of the staff may know their name."""

from collections.abc import Iterable

from safelight import access
from safelight.access import Caller
from safelight.foundation.errors import Forbidden, found
from safelight.model.accounts import User
from safelight.stores import accounts as store


def known_to(caller: Caller, user_id: int) -> User:
    """One whom the caller may not know of is not found, just as if there were none."""
    user = store.find_user(user_id)
    return found(user if user and access.may_know(caller, user) else None, "User")


def known_among(caller: Caller, user_ids: Iterable[int | None]) -> dict[int, User]:
    users = store.find_users(filter(None, user_ids))
    return {user.id: user for user in users.values() if access.may_know(caller, user)}


def get(caller: Caller, user_id: int) -> User:
    user = known_to(caller, user_id)
    if not user.active:
        raise Forbidden("This member has been deactivated")
    return user


def with_email(caller: Caller, email: str) -> User:
    """Only among those whose address the caller may know already."""
    user = store.find_member_with(caller.organisation_id, email) if caller.organisation_id else None
    return get(caller, found(user if user and access.may_see_contact(caller, user) else None, "User").id)


def own(caller: Caller) -> User:
    if caller.user is None:
        raise caller.refusal("An API key has no user of its own. Use a member's token")
    return caller.user
