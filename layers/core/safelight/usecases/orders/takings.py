"""What was received and paid back, by the day on which the money moved."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from safelight.access import Caller, Permission
from safelight.foundation.immutable import immutable
from safelight.model.orders import Method
from safelight.stores import orders as store
from safelight.usecases.accounts import organisations
from safelight.usecases.orders import finding


class Heading(NamedTuple):
    day: date
    method: Method
    currency: str


@dataclass
class Sums:
    received_cents: int = 0
    refunded_cents: int = 0
    num_payments: int = 0
    num_refunds: int = 0

    def add(self, cents: int) -> None:
        if cents > 0:
            self.received_cents += cents
            self.num_payments += 1
        else:
            self.refunded_cents -= cents
            self.num_refunds += 1


@immutable
class Takings:
    days: dict[Heading, Sums]
    totals: dict[str, Sums]
    """By currency."""
    zone: ZoneInfo


def between(caller: Caller, first_day: date | None, last_day: date | None) -> Takings:
    organisation = organisations.load(caller.require(Permission.ORDER_MANAGE))
    zone, days, totals = organisation.zone, defaultdict[Heading, Sums](Sums), defaultdict[str, Sums](Sums)
    for moved in store.movements(organisation.id, finding.span_of(first_day, last_day, zone)):
        day = datetime.fromtimestamp(moved.at, zone).date()
        days[Heading(day, moved.method, moved.currency)].add(moved.cents)
        totals[moved.currency].add(moved.cents)
    return Takings(dict(sorted(days.items())), dict(sorted(totals.items())), zone)
