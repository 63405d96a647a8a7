"""Invision's member object. Most of it describes a forum, which Safelight is not: those fields are empty."""

from datetime import UTC, datetime
from html import escape
from typing import Any, Self

from pydantic import Field

from safelight.model.accounts import Role
from safelight.usecases.community.describing import MemberView
from safelight.web.portrait import BLANK_PORTRAIT

from .dialect import CamelOut

# Numbered as in a new Invision community.
_GROUPS = {
    None: (2, "Guests"),
    Role.MEMBER: (3, "Members"),
    Role.PHOTOGRAPHER: (3, "Members"),
    Role.ADMIN: (4, "Administrators"),
    Role.USER: (7, "Users"),  # The first number that a community gives to a group of its own.
}


def invision_date(moment: float) -> str:
    return datetime.fromtimestamp(moment, UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


class Group(CamelOut):
    """The groups are Guests (2), Members (3), Administrators (4) and Users (7).

    Someone with the role `user` appears as a guest to all but the staff and themselves.
    """

    id: int
    name: str
    formatted_name: str

    @classmethod
    def of(cls, role: Role | None) -> Self:
        number, name = _GROUPS[role]
        return cls(id=number, name=name, formatted_name=name)


class Member(CamelOut):
    """`photoUrl` is a default picture, and the fields that describe a forum are always empty.

    Those are `title`, `secondaryGroups`, `registrationIpAddress`, `warningPoints`, `reputationPoints`,
    `coverPhotoUrl`, `profileUrl`, `validating`, `lastActivity`, `lastVisit`, `lastPost`, `profileViews`,
    `birthday`, `customFields`, `rank`, `achievements_points` and `allowAdminEmails`.
    """

    id: int = Field(description="0 for a guest, and for an anonymous author")
    name: str
    title: str = ""
    timezone: str = Field(default="UTC", description="The organisation's time zone.")
    time_zone: str = Field(default="UTC", description="`timezone`, as Invision's servers spell it")
    formatted_name: str
    primary_group: Group
    secondary_groups: list[Group] = Field(default=[])
    email: str = Field(default="", description="Empty except to that member and admins")
    joined: str | None = None
    registration_ip_address: str = ""
    warning_points: int = 0
    reputation_points: int = 0
    photo_url: str = BLANK_PORTRAIT
    photo_url_is_default: bool = True
    cover_photo_url: str = ""
    profile_url: str | None = None
    validating: bool = False
    posts: int = Field(default=0, description="Their images in categories and albums that the caller sees")
    last_activity: str | None = None
    last_visit: str | None = None
    last_post: str | None = None
    profile_views: int = 0
    birthday: str = ""
    custom_fields: list[Any] = Field(default=[])
    rank: list[Any] = Field(default=[])
    achievements_points: int = Field(default=0, alias="achievements_points")
    allow_admin_emails: bool = False
    completed: bool = False

    @classmethod
    def of(cls, member: MemberView | None, otherwise: str = "Guest") -> Self:
        if member is None:
            return cls(id=0, name=otherwise, formatted_name=otherwise, primary_group=Group.of(None))
        user = member.user
        return cls(
            id=user.id,
            name=user.name,
            timezone=member.timezone,
            time_zone=member.timezone,
            formatted_name=escape(user.name),
            primary_group=Group.of(user.role),
            email=user.email if member.shows_contact else "",
            joined=invision_date(user.created_at),
            posts=member.posts,
            completed=True,
        )
