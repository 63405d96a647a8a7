"""PicThrive's `{"Error": "…"}`, which here may also say what to put right."""

from typing import Annotated, Self

from pydantic import Field

from safelight.foundation import ids
from safelight.foundation.errors import Invalid, Refusal
from safelight.model.basket_refusals import CodeRefused, PhotosGone
from safelight.model.groups import Group
from safelight.model.prices import DECIMALS, WrongTotal
from safelight.usecases.groups import reading
from safelight.web import Dialect, Name, optional
from safelight.web.pascal import PascalIn, PascalOut

_REASONS = """Why a quote or an order is refused, for a program to read: `wrong_total`, `photos_gone`, \
`nothing_on_sale`, `all_owned`, `no_price`, `way_closed`, `code_unknown`, `code_used`, `code_unfit` or \
`code_needless`. `still_running` is no refusal: send the order again, with the same `Idempotency-Key`."""


class OfGroup(PascalIn):
    group_id: Name = Field(description="Its UUID or its token.")


class SalesError(PascalOut):
    error: str
    reason: Annotated[str | None, Field(description=_REASONS)] = optional()
    total_cents: Annotated[int | None, Field(description="The right total, for `wrong_total`.")] = optional()
    photo_ids: Annotated[list[str] | None, Field(description="The numbers of the `photos_gone`.")] = (
        optional()
    )
    token: Annotated[str | None, Field(description="The code that is refused.")] = optional()

    @classmethod
    def of(cls, refusal: Refusal) -> Self:
        return cls(
            error=refusal.message,
            reason=refusal.reason or None,
            total_cents=refusal.total_cents if isinstance(refusal, WrongTotal) else None,
            photo_ids=list(map(str, refusal.photo_ids)) if isinstance(refusal, PhotosGone) else None,
            token=refusal.code if isinstance(refusal, CodeRefused) else None,
        )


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
