"""Checkout sessions and refunds, as far as an order needs them."""

from collections.abc import Mapping
from enum import Enum, auto
from typing import Any
from urllib.parse import quote

from safelight.foundation.errors import Conflict
from safelight.foundation.immutable import immutable
from safelight.model.orders import Order
from safelight.model.payments import StripeKeys
from safelight.stores.stripe.http import StripeRefusal, call

ORDER_FIELD = "safelight_order"
_SESSIONS = "/v1/checkout/sessions"
# Where Stripe's smallest unit is not ISO 4217's: how many of Stripe's make how many of ours.
_UNITS = {"ISK": (100, 1), "UGX": (100, 1), "MGA": (1, 100)}
# Stripe takes no amount in these whose last digit is not 0.
_IN_TENS = ("BHD", "JOD", "KWD", "OMR", "TND")
_FAILED_INTENTS = ("requires_payment_method", "canceled")


class Outcome(Enum):
    OPEN = auto()
    PROCESSING = auto()
    PAID = auto()
    FAILED = auto()
    """It expired, or a delayed payment bounced."""


@immutable(kw_only=True)
class Session:
    id: str
    order_id: str
    outcome: Outcome
    url: str
    intent_id: str
    amount: int | None
    currency: str | None
    begun_at: float | None = None
    """When its buyer first pressed Pay, which is what makes its intent."""
    told_at: float | None = None
    """When the event that tells of it happened."""

    def is_of(self, order: Order) -> bool:
        amounts = [None, to_stripe(order.total_cents, order.currency)]
        if order.currency in _IN_TENS:  # An earlier release did not round.
            amounts.append(order.total_cents)
        return (
            self.id == order.payment.session_id
            and self.amount in amounts
            and self.currency in (None, order.currency.lower())
        )


def read_session(
    fields: Mapping[str, Any], *, has_failed: bool = False, told_at: float | None = None
) -> Session:
    intent = fields.get("payment_intent") or ""
    intent_id, intent_status = (intent, None) if isinstance(intent, str) else (intent["id"], intent["status"])
    if fields["payment_status"] == "paid":
        outcome = Outcome.PAID
    elif fields["status"] == "open":  # A declined card leaves it open, for another try.
        outcome = Outcome.OPEN
    elif fields["status"] == "expired" or has_failed or intent_status in _FAILED_INTENTS:
        outcome = Outcome.FAILED
    else:
        outcome = Outcome.PROCESSING
    return Session(
        id=fields["id"],
        order_id=(fields.get("metadata") or {}).get(ORDER_FIELD, ""),
        outcome=outcome,
        url=fields.get("url") or "",
        intent_id=intent_id,
        amount=fields.get("amount_total"),
        currency=fields.get("currency"),
        begun_at=None if isinstance(intent, str) else moment_of(intent),
        told_at=told_at,
    )


def moment_of(fields: Mapping[str, Any]) -> float | None:
    """The end of the second in which Stripe made it, so that nothing before it counts as after."""
    return int(fields["created"]) + 1 if fields.get("created") else None


def open_session(keys: StripeKeys, order: Order, title: str, way_back: str, language: str) -> Session:
    fields = {
        "mode": "payment",
        # New accounts have it on. It would refuse the session for want of a tax code, or add tax to it.
        "managed_payments[enabled]": "false",
        "line_items[0][quantity]": 1,
        "line_items[0][price_data][currency]": order.currency.lower(),
        "line_items[0][price_data][unit_amount]": to_stripe(order.total_cents, order.currency),
        "line_items[0][price_data][product_data][name]": title,
        "customer_email": order.buyer.email,
        "client_reference_id": order.id,
        f"metadata[{ORDER_FIELD}]": order.id,
        # The charge inherits this, which is how a refund made at Stripe finds its order.
        f"payment_intent_data[metadata][{ORDER_FIELD}]": order.id,
        "payment_intent_data[description]": f"Order {order.number}",
        "expires_at": int(order.pay_by or 0),
        "locale": language or "auto",
        "success_url": way_back,
        "cancel_url": f"{way_back}?cancelled=1",
    }
    return read_session(call(keys.secret_key, "POST", _SESSIONS, fields, f"checkout-{order.id}"))


def fetch_session(keys: StripeKeys, session_id: str) -> Session:
    path = f"{_SESSIONS}/{quote(session_id, safe='')}"
    return read_session(call(keys.secret_key, "GET", path, {"expand[0]": "payment_intent"}))


def close_session(keys: StripeKeys, session_id: str, attempt: str) -> Session:
    """Keeps the buyer from paying, unless they just have."""
    path = f"{_SESSIONS}/{quote(session_id, safe='')}/expire"
    try:
        return read_session(call(keys.secret_key, "POST", path, {}, f"expire-{attempt}"))
    except StripeRefusal:  # It is no longer open.
        return fetch_session(keys, session_id)


def refund(keys: StripeKeys, order: Order) -> None:
    """All that is left of the payment. Stripe never pays back more, however often it is asked."""
    payment = order.payment
    fields = {"payment_intent": payment.intent_id, f"metadata[{ORDER_FIELD}]": order.id}
    try:
        made = call(
            keys.secret_key, "POST", "/v1/refunds", fields, f"refund-{order.id}-{payment.refund_attempts}"
        )
    except StripeRefusal as refusal:
        if refusal.code == "charge_already_refunded":
            return
        raise
    if made["status"] in ("failed", "canceled"):
        raise Conflict(f"Stripe could not make the refund: {made.get('failure_reason') or made['status']}")


def check_key(keys: StripeKeys) -> None:
    call(keys.secret_key, "GET", _SESSIONS, {"limit": 1})


def to_stripe(cents: int, currency: str) -> int:
    """Rounded down, so that no buyer pays more than they were told."""
    theirs, ours = _UNITS.get(currency, (1, 1))
    amount = cents * theirs // ours
    return amount - amount % 10 if currency in _IN_TENS else amount


def from_stripe(amount: int, currency: str) -> int:
    theirs, ours = _UNITS.get(currency, (1, 1))
    return amount * ours // theirs
