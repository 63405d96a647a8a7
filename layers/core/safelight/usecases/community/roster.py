"""An organisation's members, picked out and in pages."""

from collections.abc import Collection

from safelight import access
from safelight.access import Caller
from safelight.foundation.immutable import immutable
from safelight.foundation.text import natural_key
from safelight.model.accounts import User
from safelight.stores import accounts
from safelight.stores.search.words import is_part_of
from safelight.stores.shelves.community import Order
from safelight.usecases.accounts import members
from safelight.usecases.community import describing
from safelight.usecases.community.browsing import Page, Paging
from safelight.usecases.community.describing import MemberView


@immutable(kw_only=True)
class MemberFilter:
    ids: Collection[int] = ()
    name: str = ""
    email: str = ""
    """Like `name`, any part of it. An address that the caller may not see matches nothing."""

    def keeps(self, caller: Caller, user: User) -> bool:
        email = user.email if access.may_see_contact(caller, user) else ""
        return (
            (not self.ids or user.id in self.ids)
            and is_part_of(user.name, self.name)
            and self.email.lower() in email.lower()  # Folding would take ß for ss, which is another domain.
        )


def list_members(caller: Caller, wanted: MemberFilter, paging: Paging) -> Page[MemberView]:
    organisation_id = access.own_organisation(caller)
    everyone = members.list_all(caller, organisation_id) + _app_users_named(organisation_id, wanted)
    everyone.sort(key=lambda user: (user.created_at, user.id))
    users = [user for user in everyone if wanted.keeps(caller, user)]
    if paging.order is Order.ID:
        users.sort(key=lambda user: user.id)
    elif paging.order is Order.TITLE:
        users.sort(key=lambda user: natural_key(user.name))
    if paging.descending:
        users.reverse()
    return Page(describing.members_of(caller, users[paging.start : paging.start + paging.size]), len(users))


def _app_users_named(organisation_id: int, wanted: MemberFilter) -> list[User]:
    """They are too many to go through, so only an id or a whole address finds one."""
    named = accounts.find_users(wanted.ids)
    if wanted.email and (user := accounts.find_member_with(organisation_id, wanted.email)):
        named[user.id] = user
    return [user for user in named.values() if user.organisation_id == organisation_id and not user.is_staff]
