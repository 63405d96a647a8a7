"""Saving an order, with all that follows from a change of its state in the same transaction."""

from collections.abc import Iterator
from dataclasses import replace

from safelight.foundation import clock, jobs
from safelight.foundation.declaration import mail_from
from safelight.foundation.errors import found
from safelight.foundation.storage import Write, retry_when_stale
from safelight.model.audit import Actor, ActorKind
from safelight.model.codes import CodeState
from safelight.model.mail import SendReceipt
from safelight.model.orders import AnnounceOrder, ForgetOrder, Order, ReviewOrders, State
from safelight.stores import audit, codes
from safelight.stores import orders as store

_STAFF = (ActorKind.USER, ActorKind.KEY, ActorKind.APP)
KEEP_UNPAID_SECONDS = 30 * clock.DAY


def save(before: Order | None, after: Order, *also: Write) -> Order:
    """Raises `Stale` if the order has changed since `before` was read, so each change happens once."""
    if after == before and not also:
        return after
    writes = list(also)
    for change in after.history[len(before.history) if before else 0 :]:
        action = "placed" if change.state is State.PENDING else change.state
        entry = audit.entry(change.by, after.organisation_id, f"order.{action}", after.id)
        writes.append(audit.entries.overwrite(entry))
        if change.state in (State.PAID, State.REFUNDED):
            writes.append(jobs.schedule(AnnounceOrder(after.id, change.state)))
        elif change.by.kind not in _STAFF:
            after = replace(after, unpaid_entry_ids=(*after.unpaid_entry_ids, entry.id))
    if before is None or before.state is not after.state:
        writes += _consequences(before, after)
    return store.save(before, after, *writes)


@retry_when_stale
def list_by_state(scanned: Order) -> None:
    """For an order of an earlier release, which also enters its money in the takings."""
    order = None if scanned.is_listed_by_state else store.find(scanned.id)
    if order and not order.is_listed_by_state:
        store.save(order, order)


@retry_when_stale
def forget_order(job: ForgetOrder) -> None:
    order = store.find(job.order_id)
    if order and order.state is State.DISCARDED:
        store.erase(
            order, *(audit.removal_of(order.organisation_id, each) for each in order.unpaid_entry_ids)
        )


@retry_when_stale
def discard(order_id: str, by: Actor) -> Order:
    """If it is still pending."""
    order = found(store.find(order_id), "Order")
    if order.state is not State.PENDING:
        return order
    closed = replace(order, payment=replace(order.payment, url="", is_processing=False)).as_of_now()
    return save(order, closed.entering(State.DISCARDED, by) if closed.state is State.PENDING else closed)


def receipt_for(order: Order) -> list[Write]:
    if not (mail_from() and order.buyer.email):
        return []
    return [jobs.schedule(SendReceipt(order_id=order.id, asked_at=clock.now()))]


def _consequences(before: Order | None, after: Order) -> Iterator[Write]:
    if after.is_sold:
        yield from receipt_for(after)
        if after.companion_ids:  # One of them may be about to take money for the same photos.
            yield jobs.schedule(ReviewOrders(after.organisation_id))
    if after.state is State.DISCARDED:
        yield jobs.schedule(ForgetOrder(after.id), after=KEEP_UNPAID_SECONDS)
    if before is None:
        return
    if after.codes:
        yield from _settle_codes(after)
    # Its buyer's own cancellation gives nothing back, or placing and cancelling would have no end.
    if before.state is State.PENDING and (after.state is State.PAID or after.history[-1].by.kind in _STAFF):
        for subject in store.unpaid_subjects(after):
            yield from store.unpaid.give_back(subject, after.id)


def _settle_codes(order: Order) -> Iterator[Write]:
    """An order that delivers nothing gives its codes back. One that is paid late takes those still there."""
    for code in codes.find_many(order.codes):
        if (order.state is State.DISCARDED or order.is_void) and code.order_id == order.id:
            yield from codes.move(code, CodeState.AVAILABLE)
        elif order.is_sold and code.state is CodeState.AVAILABLE:
            yield from codes.move(code, CodeState.USED, order.id)
