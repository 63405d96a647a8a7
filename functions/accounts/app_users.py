"""The members with the role `user`, who are too many for one answer."""

from typing import Annotated

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import Field

from safelight.usecases.accounts import members
from safelight.web import Id, Incoming, Outgoing, Router, Text, Who, caller

from .schemas import Member

router = Router()


class UsersWanted(Incoming):
    email: Text = Field(default="", description="How their address begins, in any case")
    limit: int = Field(default=100, ge=1, le=1000)
    next: Text = Field(default="", description="The `next` of the page before")


class AppUsers(Outgoing):
    users: list[Member]
    next: str | None = Field(description="Null on the last page")


@router.get("/v1/organisations/<organisation_id>/users", Who.STAFF)
def list_app_users(organisation_id: Id, query: Annotated[UsersWanted, Query()]) -> AppUsers:
    """List the members with the role `user`, in the order of their email addresses. Only admins may."""
    users, following = members.list_app_users(
        caller(), organisation_id, query.email, query.next or None, query.limit
    )
    return AppUsers(users=[Member.of(user) for user in users], next=following)
