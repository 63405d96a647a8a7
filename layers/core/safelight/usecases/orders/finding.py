"""Finding orders, for staff."""

import re
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from safelight.access import Caller, Permission
from safelight.foundation import ids
from safelight.foundation.errors import Invalid, found
from safelight.foundation.immutable import immutable
from safelight.model.orders import Order, State
from safelight.stores import orders as store
from safelight.stores.search.words import is_part_of
from safelight.usecases.accounts import organisations

# A search reads orders one by one, so it answers with what it has after this many.
EXAMINED_IN_PAGE = 5_000
_POSITION = re.compile(r"[0-9]{18}-[0-9A-Za-z-]{1,36}")
_FIRST_DAY, _LAST_DAY = date(1970, 1, 2), date(2999, 1, 1)


@immutable(kw_only=True)
class Search:
    group_id: str | None = None
    email: str | None = None
    state: State | None = None
    first_day: date | None = None
    last_day: date | None = None
    words: str = ""

    @property
    def stored_states(self) -> list[State]:
        """An order that has lapsed is stored as pending until its job runs."""
        if self.state is State.DISCARDED:
            return [State.PENDING, State.DISCARDED]
        return [self.state] if self.state else list(State)

    def matches(self, order: Order) -> bool:
        buyer = order.buyer
        text = f"{order.id} {buyer.name} {buyer.email} {buyer.reference}"
        return (
            self.group_id in (None, *order.group_ids)
            and self.state in (None, order.state)
            and (self.email is None or self.email.lower() == buyer.email.lower())
            and all(is_part_of(text, word.lstrip("#＃")) for word in self.words.split())
        )


@immutable
class Page:
    orders: list[Order]
    next: str | None
    zone: ZoneInfo


def get(caller: Caller, order_id: str, permission: Permission) -> Order:
    """As it is stored. Another organisation's is not found."""
    organisation_id = caller.require(permission)
    spelled = ids.parse_uuid(order_id)
    order = store.find(spelled) if spelled else None
    return found(order if order and order.organisation_id == organisation_id else None, "Order")


def search(caller: Caller, wanted: Search, limit: int, after: str | None = None) -> Page:
    """Newest first. Days are those of the organisation's time zone."""
    organisation = organisations.load(caller.require(Permission.ORDER_MANAGE))
    between = span_of(wanted.first_day, wanted.last_day, organisation.zone)
    if after and not (is_position(after) and between[0] <= int(after[:18]) / 1e6 <= between[1]):
        raise Invalid("Next: this must be the `Next` of an earlier answer to the same search")
    matching: list[Order] = []
    name = _narrowest_list(organisation.id, wanted)
    listed = store.newest_first(name, wanted.stored_states, between=between, after=after)
    for examined, order in enumerate(map(Order.as_of_now, listed)):
        if len(matching) == limit or examined == EXAMINED_IN_PAGE:
            return Page(matching, after, organisation.zone)
        if order.organisation_id == organisation.id:
            after = store.position_of(order)
            if wanted.matches(order):
                matching.append(order)
    return Page(matching, None, organisation.zone)


def span_of(first_day: date | None, last_day: date | None, zone: ZoneInfo) -> tuple[float, float]:
    first, last = _midnight(first_day or _FIRST_DAY, zone), _midnight(last_day or _LAST_DAY, zone, days_on=1)
    if first >= last:
        raise Invalid("The first day is after the last")
    return first, last - 1e-6


def is_position(text: str) -> bool:
    return _POSITION.fullmatch(text) is not None


def _narrowest_list(organisation_id: int, wanted: Search) -> str:
    if wanted.email:
        return store.of_buyer(organisation_id, wanted.email)
    return store.of_group(wanted.group_id) if wanted.group_id else store.of_organisation(organisation_id)


def _midnight(day: date, zone: ZoneInfo, days_on: int = 0) -> float:
    day = min(max(day, _FIRST_DAY), _LAST_DAY) + timedelta(days_on)
    return datetime.combine(day, time.min, zone).timestamp()
