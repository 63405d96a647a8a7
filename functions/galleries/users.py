from typing import Annotated, Self

from aws_lambda_powertools.event_handler.openapi.params import Query

from safelight.access import may_see_contact
from safelight.foundation import ids
from safelight.foundation.errors import Invalid, found
from safelight.model import accounts
from safelight.usecases.accounts import profiles
from safelight.usecases.galleries import sorting, streams
from safelight.web import Id, Incoming, Outgoing, Router, Text, Who, caller

from .people import Profile

router = Router()


class Lookup(Incoming):
    id: Id | None = None
    username: Text | None = None
    email: Text | None = None


class OneUser(Outgoing):
    user: Profile

    @classmethod
    def of(cls, user: accounts.User) -> Self:
        photos, galleries = streams.count_of_member(user.id), sorting.count_galleries(caller(), user.id)
        shows_email = may_see_contact(caller(), user)
        return cls(user=Profile.with_counts(user, photos, galleries, shows_email=shows_email))


def named(user_id: int | None, username: str | None) -> accounts.User:
    return profiles.get(caller(), user_id or found(ids.parse_id(username or ""), "User"))


@router.get("/v1/users", Who.ACCOUNT, profile_only=True)
def get_own_profile() -> OneUser:
    return OneUser.of(profiles.own(caller()))


@router.get("/v1/users/show", Who.ANYONE)
def show_profile(query: Annotated[Lookup, Query()]) -> OneUser:
    """Get a member's profile by `id` or `username`. `email` finds only those whose address you may see.

    Whoever knows a member's id may read their name, unless that member has the role `user`. To a request with
    OAuth 1.0a or a `consumer_key`, `GET /v1/users/{id}` gives this answer too.
    """
    if query.id is not None or query.username:
        return OneUser.of(named(query.id, query.username))
    if query.email:
        return OneUser.of(profiles.with_email(caller(), query.email))
    raise Invalid("Give id, username or email")


@router.get("/v1/users/<user_id>", Who.ANYONE, documented=False)
def get_profile(user_id: Id) -> OneUser:
    """`accounts` owns this path, and hands on the requests that are signed as 500px's are."""
    return OneUser.of(profiles.get(caller(), user_id))
