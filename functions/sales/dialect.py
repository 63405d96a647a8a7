"""PicThrive's `{"Error": "…"}`, which here may also carry the right total."""

from typing import Self

from pydantic import Field

from safelight.foundation import ids
from safelight.foundation.errors import Invalid, Refusal
from safelight.model.groups import Group
from safelight.model.prices import DECIMALS, WrongTotal
from safelight.usecases.groups import reading
from safelight.web import Dialect, Name, optional
from safelight.web.pascal import PascalIn, PascalOut


class OfGroup(PascalIn):
    group_id: Name = Field(description="Its UUID or its token.")


class SalesError(PascalOut):
    error: str
    total_cents: int | None = optional()

    @classmethod
    def of(cls, refusal: Refusal) -> Self:
        total_cents = refusal.total_cents if isinstance(refusal, WrongTotal) else None
        return cls(error=refusal.message, total_cents=total_cents)


def decimals_of(currency: str) -> int:
    """An order that no money was asked for may have no currency."""
    return DECIMALS.get(currency, 2)


def group_filter(reference: str) -> tuple[str | None, Group | None]:
    """The id to filter by, and its group if that is there. Orders and codes outlast theirs."""
    group = reading.find(reference) if reference else None
    group_id = group.id if group else ids.parse_uuid(reference)
    if reference and not group_id:
        raise Invalid("GroupId: this is neither a UUID nor a group's token")
    return group_id, group


def unix(moment: float | None) -> int | None:
    return None if moment is None else int(moment)


SALES = Dialect(SalesError)
