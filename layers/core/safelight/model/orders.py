"""An order is the lasting record of a sale. A pass is only a key to it."""

from collections.abc import Iterable
from dataclasses import replace
from enum import StrEnum, auto
from typing import NamedTuple

from safelight.foundation import clock
from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job
from safelight.foundation.storage import Key, Record
from safelight.model.audit import SYSTEM, Actor


class State(StrEnum):
    PENDING = auto()
    PAID = auto()
    DISCARDED = auto()
    REFUNDED = auto()


class Method(StrEnum):
    PASS = auto()
    """Issued by staff or by a shop, which took whatever money there was."""
    COUNTER = auto()
    CODE = auto()
    CARD = auto()


class Change(NamedTuple):
    state: State
    at: float
    by: Actor


class RefundedSoFar(NamedTuple):
    cents: int
    at: float


@immutable(kw_only=True)
class Item:
    """What an order holds of one group."""

    group_id: str
    group_name: str
    photo_ids: tuple[int, ...] | None
    """None is the whole group, later uploads included."""
    count: int
    """How many photos that was at the time."""
    picked_ids: tuple[int, ...] | None = None
    """Given where the buyer's own picks are not `photo_ids`: they asked for all, or got all for the price."""

    @property
    def named_ids(self) -> tuple[int, ...]:
        """The photos that the buyer picked by name."""
        return (self.photo_ids or ()) if self.picked_ids is None else self.picked_ids

    @property
    def promised_ids(self) -> tuple[int, ...]:
        """Each of these must be there when the order is paid."""
        return self.photo_ids or self.named_ids


@immutable
class Buyer:
    name: str = ""
    email: str = ""
    reference: str = ""


@immutable(kw_only=True)
class Payment:
    """What Stripe has said of a card order."""

    session_id: str = ""
    url: str = ""
    """Stripe's page, while the buyer can still pay there."""
    pad: str = ""
    """Turns the ticket that the buyer returns with into their pass. Neither is of use alone."""
    intent_id: str = ""
    charged_cents: int | None = None
    """It is less than the total where Stripe can't charge a currency's last digit."""
    is_processing: bool = False
    """The buyer has finished, and their bank has yet to answer."""
    refund_attempts: int = 0
    refund_asked_by: Actor | None = None


@immutable(kw_only=True)
class Order(Record):
    id: str
    organisation_id: int
    brand_id: str
    method: Method
    items: tuple[Item, ...]
    history: tuple[Change, ...]
    buyer: Buyer = Buyer()
    is_erased: bool = False
    currency: str = ""
    total_cents: int = 0
    refunded_cents: int = 0
    refunds: tuple[RefundedSoFar, ...] = ()
    codes: tuple[str, ...] = ()
    payment: Payment = Payment()
    pay_by: float | None = None
    pass_expires_at: float | None = None
    is_revoked: bool = False
    link_series: int = 0
    """Only links of this series work, so one write ends them all."""
    companion_ids: tuple[str, ...] = ()
    """The buyer's other orders, as far as their passes have told us."""
    is_void: bool = False
    """Its money came when it could no longer be delivered. It unlocks nothing, and is paid back."""
    first_link_hash: str = ""
    unpaid_entry_ids: tuple[str, ...] = ()
    """That link and these entries of the audit trail go with it if it is never paid."""
    is_listed_by_state: bool = False
    """False for an order of an earlier release, until it is next saved."""

    @property
    def state(self) -> State:
        return self.history[-1].state

    @property
    def created_at(self) -> float:
        return self.history[0].at

    @property
    def paid_at(self) -> float | None:
        return self._entered(State.PAID)

    @property
    def refunded_at(self) -> float | None:
        """When the last money went back, or else when it was marked as refunded."""
        return self.refund_steps[-1].at if self.refund_steps else self._entered(State.REFUNDED)

    @property
    def is_sold(self) -> bool:
        return self.state is State.PAID and not self.is_void

    @property
    def has_pass(self) -> bool:
        """Whether a link of its latest series unlocks anything."""
        return self.is_sold and not (self.is_revoked or self.pass_has_expired)

    @property
    def received_cents(self) -> int:
        if self.paid_at is None:
            return 0
        return self.total_cents if self.payment.charged_cents is None else self.payment.charged_cents

    @property
    def refund_steps(self) -> tuple[RefundedSoFar, ...]:
        """Earlier releases kept only the sum, and no day for a part."""
        if self.refunded_cents <= max((step.cents for step in self.refunds), default=0):
            return self.refunds
        at = self._entered(State.REFUNDED) or self.paid_at or self.created_at
        return (*self.refunds, RefundedSoFar(self.refunded_cents, at))

    @property
    def issuer(self) -> Actor:
        return self.history[0].by

    @property
    def number(self) -> str:
        """Short enough to read out at a counter."""
        return self.id[:6].upper()

    @property
    def count(self) -> int:
        return sum(item.count for item in self.items)

    @property
    def group_ids(self) -> list[str]:
        return [item.group_id for item in self.items]

    @property
    def is_overdue(self) -> bool:
        return self.state is State.PENDING and self.pay_by is not None and self.pay_by <= clock.now()

    @property
    def pass_has_expired(self) -> bool:
        return self.pass_expires_at is not None and self.pass_expires_at <= clock.now()

    @property
    def ends_at(self) -> float | None:
        """When it lapses while it is unpaid, and else when its pass does."""
        return self.pay_by if self.state is State.PENDING else self.pass_expires_at

    def item_in(self, group_id: str) -> Item | None:
        return next((item for item in self.items if item.group_id == group_id), None)

    def kept_of(self, item: Item, departures: Iterable["Departure"]) -> frozenset[int]:
        """Which of the photos that have left an item's group are this order's."""
        named, bought, paid_at = set(item.named_ids), set(item.photo_ids or ()), self.paid_at

        def is_kept(left: Departure) -> bool:
            if left.photo_id in named:
                return True
            if left.is_misfiled:
                return False
            if item.photo_ids is not None:
                return left.photo_id in bought
            return paid_at is not None and left.at >= paid_at and not left.was_hidden

        return frozenset(left.photo_id for left in departures if is_kept(left))

    def entering(self, state: State, by: Actor, at: float | None = None) -> "Order":
        return replace(self, history=(*self.history, Change(state, self._moment(at), by)))

    def refunded_up_to(self, cents: int, at: float | None = None) -> "Order":
        """Stripe tells of each refund by the sum so far, and in any order."""
        steps = {cents: RefundedSoFar(cents, self._moment(at))} if cents else {}
        steps |= {step.cents: step for step in self.refund_steps}
        return replace(self, refunds=tuple(sorted(steps.values())), refunded_cents=max(steps, default=0))

    def refunded(self, by: Actor, at: float | None = None) -> "Order":
        order = replace(self, payment=replace(self.payment, refund_asked_by=None))
        return order.refunded_up_to(self.received_cents, at).entering(State.REFUNDED, by, at)

    def as_of_now(self) -> "Order":
        """A counter order lapses on time, though its job may be late. A card order waits for Stripe."""
        if self.method is Method.COUNTER and self.pay_by and self.is_overdue:
            return replace(self, history=(*self.history, Change(State.DISCARDED, self.pay_by, SYSTEM)))
        return self

    def _entered(self, state: State) -> float | None:
        return next((change.at for change in self.history if change.state is state), None)

    def _moment(self, told: float | None) -> float:
        """Stripe's clock is not ours, and counts whole seconds."""
        earliest = self.paid_at or self.created_at
        return clock.now() if told is None else min(max(told, earliest), clock.now())


@immutable(kw_only=True)
class Link(Record):
    """One of the secrets of an order's pass. Only its hash is kept."""

    secret_hash: str
    organisation_id: int
    order_id: str
    series: int


@immutable(kw_only=True)
class Departure(Record):
    """A photo left a group. `Order.kept_of` says which of its buyers keep it."""

    group_id: str
    photo_id: int
    at: float
    was_hidden: bool = False
    """The group's customers could not see it then."""
    is_misfiled: bool = False
    """It should never have been there."""


@immutable
class SettleOrder(Job):
    """Ends an order that is still unpaid when its time is up."""

    order_id: str


@immutable
class ReviewOrders(Job):
    """Ends an organisation's pending orders that should no longer be paid."""

    organisation_id: int
    group_id: str | None = None
    """With this, it looks only at the orders of that group, and at those that name the photo."""
    photo_id: int | None = None


@immutable
class ForgetOrder(Job):
    """Removes an order that was never paid."""

    order_id: str


@immutable
class ForgetBuyer(Job):
    """Takes an erased buyer's address out of all that is not an order."""

    organisation_id: int
    email_digest: str
    asked_at: float
    place: int = 0
    after: Key | None = None


@immutable
class FinishRefund(Job):
    order_id: str


@immutable
class AnnounceOrder(Job):
    order_id: str
    state: State
