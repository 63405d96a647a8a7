"""The routes of Invision's core that its clients call first: the site, and its members."""

from typing import Annotated

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import Field

from safelight import access
from safelight.usecases.accounts import members, organisations, profiles
from safelight.usecases.community import describing, roster
from safelight.web import Id, Router, Text, Who, caller, url_for

from .dialect import CamelOut
from .members import Member
from .paging import Ids, Paged, Results

router = Router()


class Site(CamelOut):
    community_name: str
    community_url: str
    ips_version: str = Field(default="4.7.0", description="The release whose API is answered")
    ips_applications: list[str] = Field(default=["core", "gallery"])


class MembersWanted(Paged):
    ids: Ids = Field(default=[])
    name: Text = Field(default="", description="Any part of it, like `email`")
    email: Text = ""

    not_served = ("group", "groups", "activity_after", "activity_before")


@router.get("/core/hello", Who.STAFF, profile_only=True)
def say_hello() -> Site:
    """Check a credential, and get its organisation's name."""
    organisation = organisations.load(access.own_organisation(caller()))
    return Site(community_name=organisation.name, community_url=url_for("/"))


@router.get("/core/me", Who.ACCOUNT, profile_only=True)
def get_me() -> Member:
    """Get the member whose token this is."""
    return Member.of(describing.member_of(caller(), profiles.own(caller())))


@router.get("/core/members", Who.STAFF)
def list_members(query: Annotated[MembersWanted, Query()]) -> Results[Member]:
    """List the organisation's members. Photographers may not.

    `name` and `email` match any part, but only of an address that the caller may see. Someone with the role
    `user` is listed only by `ids` or by a whole `email`. `group`, `activity_after` and `activity_before` are
    400.
    """
    wanted = roster.MemberFilter(ids=query.ids, name=query.name, email=query.email)
    return Results[Member].of(
        roster.list_members(caller(), wanted, query.paging()), query.paging(), Member.of
    )


@router.get("/core/members/<user_id>", Who.STAFF)
def get_member(user_id: Id) -> Member:
    """Get a member. A photographer may get only themselves."""
    return Member.of(describing.member_of(caller(), members.get(caller(), user_id)))
