"""An order that waits for its money: approving it, discarding it, and how its buyer follows it."""

from dataclasses import replace
from enum import StrEnum, auto

from safelight.access import Caller, Permission
from safelight.access.ownership import standing_items
from safelight.access.passes import why_ended
from safelight.foundation import clock, jobs
from safelight.foundation.errors import Conflict, found
from safelight.foundation.ids import hash_of
from safelight.foundation.immutable import immutable
from safelight.foundation.parallel import map_parallel
from safelight.foundation.storage import commit, retry_when_stale
from safelight.model.audit import SYSTEM, Actor, ActorKind
from safelight.model.groups import Group
from safelight.model.orders import Link, Method, Order, ReviewOrders, SettleOrder, State
from safelight.stores import audit, groups
from safelight.stores import orders as store
from safelight.usecases.orders import finding, old_passes, states
from safelight.usecases.sales import cards, delivering

# A bank transfer or a direct debit can take two weeks.
_RECHECK_SECONDS = 6 * clock.HOUR


class Ending(StrEnum):
    """Why a pass will never work again."""

    UNDELIVERED = auto()
    REFUNDED = auto()
    DISCARDED = auto()
    EXPIRED = auto()
    REVOKED = auto()


@immutable
class Standing:
    order: Order
    works: bool
    groups: list[Group]
    """Those whose page still shows it something."""
    ending: Ending | None = None


@retry_when_stale
def approve(caller: Caller, order_id: str, email: str | None = None) -> None:
    order = finding.get(caller, order_id, Permission.ORDER_MANAGE)
    if order.method is not Method.COUNTER:
        raise Conflict(f"Only an order for the counter is approved, and this one is by {order.method}")
    addressed = replace(order, buyer=replace(order.buyer, email=email or order.buyer.email))
    if order.state is State.PAID:
        if addressed != order:
            noted = audit.record(caller.actor, order.organisation_id, "order.readdressed", order.id)
            states.save(order, addressed, noted, *states.receipt_for(addressed))
        return
    if order.is_overdue:
        raise Conflict("The order has expired. The customer can place it again")
    if order.state is not State.PENDING:
        raise Conflict(f"The order has been {order.state}")
    for companion in store.find_many(order.companion_ids):  # One may just have been paid by card.
        cards.look_up(companion, "approval")
    guards = delivering.guards_of(order)
    if reason := delivering.why_not(order):
        raise Conflict(reason)
    states.save(order, addressed.entering(State.PAID, caller.actor), *guards)


def discard(caller: Caller, order_id: str) -> None:
    order = _end(finding.get(caller, order_id, Permission.ORDER_MANAGE), caller.actor)
    if order.payment.is_processing:
        raise Conflict("The buyer has paid, and their bank has yet to answer")
    if order.state is State.PENDING:
        raise Conflict("The order may have been paid at Stripe. An admin must save the Stripe key again")
    if order.state is not State.DISCARDED:
        raise Conflict(f"The order has been {order.state}")


def standing(secret: str, purpose: str = "status") -> Standing:
    """Asking is what completes a card sale, if the buyer is back before Stripe's webhook has come."""
    order, link = _held_with(secret)
    return _standing(link, cards.look_up(order, purpose))


def cancel(secret: str) -> Standing:
    order, link = _held_with(secret)
    if order.payment.is_processing:  # It is too late, so this can only ask.
        return _standing(link, cards.look_up(order, "status"))
    return _standing(link, _end(order, Actor(ActorKind.PASS, order.id)))


def settle_order(job: SettleOrder) -> None:
    order = store.find(job.order_id)
    if order and _must_end(order) and _end(order, SYSTEM).state is State.PENDING:
        commit(jobs.schedule(job, after=_RECHECK_SECONDS))


def review_orders(job: ReviewOrders) -> None:
    """One that stays pending, as it waits for a bank or for keys, has its own job still to come."""

    def review(order: Order) -> None:
        is_named = any(job.photo_id in item.promised_ids for item in order.items)
        if (is_named or job.group_id in (None, *order.group_ids)) and _must_end(order):
            _end(order, SYSTEM)

    map_parallel(review, store.pending(job.organisation_id))


def _must_end(order: Order) -> bool:
    """At the counter, a member is told what is wrong and may put it right. Stripe's page can't be told."""
    if order.state is not State.PENDING or order.is_overdue:
        return order.is_overdue
    if order.method is Method.CARD:
        return delivering.why_not(order) is not None
    return len(standing_items(order)) < len(order.items)


def _end(order: Order, by: Actor) -> Order:
    if order.state is not State.PENDING:
        return order
    return cards.close(order, by) if order.method is Method.CARD else states.discard(order.id, by)


def _held_with(secret: str) -> tuple[Order, Link]:
    return found(old_passes.find_linked(hash_of(secret)), "Pass")


def _standing(link: Link, order: Order) -> Standing:
    kept = groups.find_many(item.group_id for item in standing_items(order))
    works = order.state is State.PAID and why_ended(order, link) is None and bool(kept)
    return Standing(order.as_of_now(), works, kept, _ending(order.as_of_now(), link))


def _ending(order: Order, link: Link) -> Ending | None:
    if why_ended(order, link) is None:
        return None
    if order.is_void:
        return Ending.UNDELIVERED
    if order.state in (State.REFUNDED, State.DISCARDED):
        return Ending(order.state.value)
    return Ending.EXPIRED if order.pass_has_expired else Ending.REVOKED
