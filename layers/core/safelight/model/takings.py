"""The money that moved, as an order tells it."""

from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Record
from safelight.model.orders import Method, Order


@immutable(kw_only=True)
class Movement(Record):
    organisation_id: int
    order_id: str
    number: int
    """0 is the order's payment, and its refunds follow."""
    at: float
    method: Method
    currency: str
    cents: int
    """Below zero for a refund."""


def movements_of(order: Order) -> list[Movement]:
    if order.paid_at is None or not order.received_cents:
        return []
    amounts, before = [(order.paid_at, order.received_cents)], 0
    for step in order.refund_steps:
        amounts.append((step.at, before - step.cents))
        before = step.cents
    return [
        Movement(
            organisation_id=order.organisation_id,
            order_id=order.id,
            number=number,
            at=at,
            method=order.method,
            currency=order.currency,
            cents=cents,
        )
        for number, (at, cents) in enumerate(amounts)
    ]
