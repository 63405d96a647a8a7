"""What the till should hold."""

from datetime import date
from typing import Annotated, Self

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import Field, model_validator

from safelight.model.orders import Method
from safelight.usecases.orders import takings
from safelight.usecases.orders.takings import Sums
from safelight.web import Router, Who, caller
from safelight.web.pascal import Date, PascalIn, PascalOut

from .dialect import decimals_of

router = Router()


class Days(PascalIn):
    when: Date | None = Field(default=None, description="One day, in the organisation's time zone.")
    from_: Date | None = Field(default=None, alias="From", description="The first day.")
    to: Date | None = Field(default=None, description="The last day.")

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if self.when and (self.from_ or self.to):
            raise ValueError("send either When, or From and To")
        return self

    @property
    def first(self) -> date | None:
        return self.when or self.from_

    @property
    def last(self) -> date | None:
        return self.when or self.to


class Total(PascalOut):
    currency: str
    decimals: int
    received_cents: int
    refunded_cents: int
    net_cents: int
    num_payments: int
    num_refunds: int

    @classmethod
    def of(cls, currency: str, sums: Sums) -> Self:
        net_cents = sums.received_cents - sums.refunded_cents
        return cls(currency=currency, decimals=decimals_of(currency), net_cents=net_cents, **vars(sums))


class DayTotal(Total):
    day: date
    method: Method


class Takings(PascalOut):
    takings: list[DayTotal] = Field(description="One for each day, method and currency in which money moved.")
    totals: list[Total] = Field(description="One for each currency.")
    time_zone: str


# It moves none, but a filter that was passed over would give a wrong sum.
@router.get("/v1/Order/Takings", Who.STAFF, moves_money=True)
def get_takings(query: Annotated[Days, Query()]) -> Takings:
    """Sum what was received and refunded, by the day on which the money moved.

    Days are those of the organisation's time zone. An order that is placed on Monday, paid on Tuesday and
    refunded on Friday counts on Tuesday and on Friday, so a past day's sums stay as they are.

    Codes and passes bring in no money. A `Void` order counts as received and as refunded. Stripe's fees are
    not known.

    Orders of earlier releases are counted once `GET /v1/upgrade` shows that the upgrade is done. They did not
    keep the time of a partial refund, so that is dated at the payment.
    """
    found = takings.between(caller(), query.first, query.last)
    return Takings(
        takings=[
            DayTotal(day=day, method=method, **dict(Total.of(currency, sums)))
            for (day, method, currency), sums in found.days.items()
        ],
        totals=[Total.of(*each) for each in found.totals.items()],
        time_zone=found.zone.key,
    )
