"""Prepaid codes, which PicThrive calls tokens."""

from typing import Annotated, Self
from urllib.parse import unquote

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import BeforeValidator, Field, field_validator

from safelight.access import Permission
from safelight.foundation import ids, limits
from safelight.model.codes import Code, CodeState
from safelight.usecases.sales import codes
from safelight.web import Router, Text, Who, caller, optional
from safelight.web.pascal import Done, PascalIn, PascalOut
from safelight.web.wire import lower_case

from .dialect import group_filter

router = Router()

_UNLIMITED = -1
Type = Annotated[CodeState, BeforeValidator(lower_case)]


class NewTokens(PascalIn):
    count: int = Field(
        default=1, ge=1, le=limits.CODES_AT_ONCE, description="How many codes to issue, up to 256 at once."
    )
    num_photos: int = Field(
        ge=_UNLIMITED,
        le=limits.PHOTOS_IN_GROUP,
        examples=[5],
        description="How many photos each code pays for. With -1, it pays for any number of one group's.",
    )
    locked_to_group: bool | None = Field(
        default=None,
        description="All the photos must be of one group: of `GroupId`, if that is given. It is true by "
        "default where a group is named. With false, `GroupId` only says which page the code "
        "is meant for, as in PicThrive's API.",
    )
    group_id: Text = ""
    group_token: Text = ""
    archive: bool = False

    @field_validator("num_photos")
    @classmethod
    def _worth_something(cls, count: int) -> int:
        if count == 0:
            raise ValueError("a code pays for at least one photo, or with -1 for a whole group")
        return count

    def to_terms(self) -> codes.Terms:
        return codes.Terms(
            photo_count=None if self.num_photos == _UNLIMITED else self.num_photos,
            is_locked=self.locked_to_group,
            group_id=self.group_id,
            group_token=self.group_token,
            is_archived=self.archive,
        )


class TokenQuery(PascalIn):
    filter: Type = CodeState.AVAILABLE
    count: int | None = Field(default=None, description="Only the codes with this `NumPhotos`.")
    group_id: Text = Field(default="", description="Only the codes that name this group.")
    next: Text = ""


class TokenChange(PascalIn):
    old_state: Type | None = None
    new_state: Type


class Token(PascalOut):
    owner_id: str
    type: CodeState
    type_and_modified: str
    type_and_num: str
    token: str
    group_id: str
    group_token: str
    locked_to_group: bool = Field(
        description="It pays for photos of one group only: of `GroupId`, or of any one if that is empty."
    )
    num_photos: int
    order_id: str | None = optional()

    @classmethod
    def of(cls, code: Code) -> Self:
        count = code.photo_count or _UNLIMITED
        shows_order = caller().may(Permission.ORDER_MANAGE, code.organisation_id)
        return cls(
            owner_id=ids.as_uuid(code.organisation_id),
            type=code.state,
            type_and_modified=f"{code.state}-{int(code.changed_at)}",
            type_and_num=f"{code.state}-{count}",
            token=code.text,
            group_id=code.group_id,
            group_token=code.group_token,
            locked_to_group=code.is_locked,
            num_photos=count,
            order_id=code.order_id if code.order_id and shows_order else None,
        )


class TokenGroup(PascalOut):
    group_id: str
    name: str
    brand_id: str


class Tokens(PascalOut):
    tokens: list[Token]
    groups: list[TokenGroup] = Field(
        description="The groups that these codes name, to print on their cards. A deleted group is left out."
    )
    next: str | None = Field(default=None, description="Null after the last page.")

    @classmethod
    def of(cls, page: list[Code], after: str | None = None) -> Self:
        groups = [
            TokenGroup(group_id=group.id, name=group.name, brand_id=group.brand_id)
            for group in codes.groups_of(page)
        ]
        return cls(tokens=[Token.of(code) for code in page], groups=groups, next=after)


@router.post("/v1/Token", Who.STAFF, status=201, moves_money=True)
def issue_codes(body: NewTokens) -> Tokens:
    """Issue prepaid codes, to sell with the trip.

    A code is 80 random bits, written as `7KQ2-M9XD-4TRB-0HVC`. It may be typed in any case, with or without
    dashes, and with O for 0.
    """
    return Tokens.of(codes.issue(caller(), body.count, body.to_terms()))


@router.get("/v1/Token", Who.STAFF)
def list_codes(query: Annotated[TokenQuery, Query()]) -> Tokens:
    """List the prepaid codes in one state, newest first. An OAuth app may not read them."""
    group_id, _ = group_filter(query.group_id)
    page, after = codes.list_page(caller(), query.filter, query.count, query.next or None, group_id)
    return Tokens.of(page, after)


@router.get("/v1/Token/<code>", Who.ANYONE)
def get_code(code: str) -> Token:
    """Tell whoever holds a prepaid code what it is worth, and whether it has been used."""
    return Token.of(codes.get(unquote(code)))


@router.put("/v1/Token/<code>", Who.STAFF, moves_money=True)
def change_code(code: str, body: TokenChange) -> Done:
    """Archive a prepaid code, bring it back, or mark it as used. A used one stays used."""
    codes.change_state(caller(), unquote(code), body.old_state, body.new_state)
    return Done()
