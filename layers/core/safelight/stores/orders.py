"""Orders, the lists that find them, their links, and the money that they moved."""

import hashlib
import heapq
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from safelight.foundation import clock, limits
from safelight.foundation.allowances import Allowance, Limit
from safelight.foundation.declaration import Table
from safelight.foundation.ids import in_batches
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Write, commit
from safelight.model.orders import Link, Method, Order, State
from safelight.model.takings import Movement, movements_of

_BATCH = 100
# Each list has a partition for each of these, so that no number of unpaid orders slows the search for a sale.
# They are in the order of an order's life: one that moves on while they are read is met again, not missed.
_SUFFIXES = {
    State.PENDING: "#pending",
    State.DISCARDED: "#discarded",
    State.PAID: "#sold",
    State.REFUNDED: "#sold",
}

Span = tuple[float, float]


@immutable(kw_only=True)
class _Listing(Record):
    at: Key
    order_id: str


orders = Rows(Table.SALES, Order, lambda order: Key(f"order#{order.id}"))
_listings = Rows(Table.SALES, _Listing, lambda row: row.at)
_links = Rows(Table.SALES, Link, lambda link: Key(f"link#{link.secret_hash}"))
_movements = Rows(
    Table.SALES,
    Movement,
    lambda row: Key(f"takings#{row.organisation_id}", f"{_moment(row.at)}-{row.order_id}-{row.number}"),
)
unpaid = Allowance(
    Table.IDEMPOTENCY,
    "unpaid",
    "unpaid orders",
    (
        Limit(40, clock.HOUR),
        Limit(limits.UNPAID_ORDERS, clock.DAY),
        Limit(10 * limits.UNPAID_ORDERS, clock.DAY, is_shared=True),
    ),
)


def unpaid_subjects(order: Order) -> list[str]:
    """One for each group and way to pay, so that a flood shuts no other."""
    return [f"{group_id}#{order.method}" for group_id in order.group_ids]


def digest_of(email: str) -> str:
    return hashlib.sha256(email.lower().encode()).hexdigest()


def of_organisation(organisation_id: int) -> str:
    return f"orders#{organisation_id}"


def of_group(group_id: str) -> str:
    return f"orders#group#{group_id}"


def of_buyer(organisation_id: int, email: str) -> str:
    return of_digest(organisation_id, digest_of(email))


def of_digest(organisation_id: int, email_digest: str) -> str:
    return f"orders#{organisation_id}#{email_digest}"


def position_of(order: Order) -> str:
    """Where it stands in each list."""
    return f"{_moment(order.created_at)}-{order.id}"


def find(order_id: str) -> Order | None:
    return orders.get(Key(f"order#{order_id}"))


def find_many(order_ids: Iterable[str]) -> list[Order]:
    return orders.get_many(Key(f"order#{order_id}") for order_id in order_ids)


def newest_first(
    name: str,
    states: Collection[State] = tuple(State),
    *,
    between: Span | None = None,
    after: str | None = None,
) -> Iterator[Order]:
    """Those of a list that are stored in one of these states. An earlier release's have no suffix."""
    suffixes = dict.fromkeys(["", *(suffix for state, suffix in _SUFFIXES.items() if state in states)])
    listed = _listed_in([name + suffix for suffix in suffixes], between, after)
    return (order for order in listed if order.state in states)


def pending(organisation_id: int, method: Method | None = None) -> list[Order]:
    """Newest first. Every release has listed these in the same partition."""
    listed = _listed_in([of_organisation(organisation_id) + _SUFFIXES[State.PENDING]])
    return [order for order in listed if order.state is State.PENDING and method in (None, order.method)]


def movements(organisation_id: int, between: Span) -> Iterable[Movement]:
    """An order of an earlier release has no rows here until it is next saved, so it is read itself."""
    earlier = _listed_in([of_organisation(organisation_id)], (0, between[1]))
    found = [each for order in earlier for each in movements_of(order) if between[0] <= each.at <= between[1]]
    found += _movements.query(f"takings#{organisation_id}", span=_as_keys(between))
    return {(each.order_id, each.number): each for each in found}.values()


def save(before: Order | None, after: Order, *also: Write) -> Order:
    """Raises `Stale` if the order has changed since `before` was read."""
    after = replace(after, is_listed_by_state=True)
    old, new = _rows_of(before) if before else {}, _rows_of(after)
    added = (write for key, write in new.items() if old.get(key) != write)
    return orders.save(after, *added, *map(_listings.remove, old.keys() - new.keys()), *also)


def erase(order: Order, *also: Write) -> None:
    """Raises `Stale` if the order has changed since it was read."""
    link = [_links.remove(Key(f"link#{order.first_link_hash}"))] if order.first_link_hash else []
    commit(orders.delete(order), *map(_listings.remove, _rows_of(order)), *link, *also)


def find_link(secret_hash: str) -> Link | None:
    return _links.get(Key(f"link#{secret_hash}"))


def find_linked(secret_hash: str) -> tuple[Order, Link] | None:
    link = find_link(secret_hash)
    order = find(link.order_id) if link else None
    return (order, link) if order and link else None


def add_link(link: Link) -> list[Write]:
    return [_links.overwrite(link)]


def _listed_in(
    partitions: list[str], between: Span | None = None, after: str | None = None
) -> Iterator[Order]:
    span = _as_keys(between) if between else None
    lists = (
        _listings.query(each, span=span, after=after, descending=True, expect=_BATCH) for each in partitions
    )
    rows = heapq.merge(*lists, key=lambda row: row.at.sort, reverse=True)
    order_ids = (order_id for order_id, _ in groupby(row.order_id for row in rows))
    for batch in in_batches(order_ids, _BATCH):
        yield from find_many(batch)


def _rows_of(order: Order) -> dict[Key, Write]:
    """Every row that follows from the order."""
    names = [of_organisation(order.organisation_id), *map(of_group, order.group_ids)]
    if order.buyer.email:
        names.append(of_buyer(order.organisation_id, order.buyer.email))
    if order.is_listed_by_state:
        partitions, moved = [name + _SUFFIXES[order.state] for name in names], movements_of(order)
    else:
        partitions, moved = names + [names[0] + _SUFFIXES[State.PENDING]] * (order.state is State.PENDING), []
    keys = (Key(partition, position_of(order)) for partition in partitions)
    listings = {key: _listings.overwrite(_Listing(at=key, order_id=order.id)) for key in keys}
    return listings | {_movements.key(each): _movements.overwrite(each) for each in moved}


def _as_keys(between: Span) -> tuple[str, str]:
    return _moment(between[0]), _moment(between[1])


def _moment(at: float) -> str:
    return f"{max(0, int(at * 1e6)):018d}"
