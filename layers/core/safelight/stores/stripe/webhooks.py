"""Checks and reads what Stripe posts to us."""

import hmac
import json

from safelight.foundation import clock
from safelight.foundation.errors import Invalid
from safelight.foundation.immutable import immutable
from safelight.stores.stripe.checkout import ORDER_FIELD, Session, moment_of, read_session

_FAILED = "checkout.session.async_payment_failed"
_REFUNDED = "charge.refunded"
EVENTS = (
    "checkout.session.completed",
    "checkout.session.async_payment_succeeded",
    _FAILED,
    "checkout.session.expired",
    _REFUNDED,
)
# Stripe signs each delivery anew, so an older signature is a replay.
_TOLERANCE_SECONDS = 5 * clock.MINUTE


@immutable(kw_only=True)
class Refund:
    order_id: str
    intent_id: str
    amount: int
    """All that has been paid back so far, in Stripe's unit."""
    is_whole: bool
    at: float | None = None


def verified(body: bytes, signature_header: str, secret: str) -> Session | Refund | None:
    """None for an event that says nothing of an order."""
    if not (secret and _is_signed(body, signature_header, secret)):
        raise Invalid("Stripe-Signature is missing, too old, or not made with the saved webhook secret")
    try:
        event = json.loads(body)
        kind = event["type"]
        if kind not in EVENTS:
            return None
        fields = event["data"]["object"]
        if kind != _REFUNDED:
            return read_session(fields, has_failed=kind == _FAILED, told_at=moment_of(event))
        return Refund(
            order_id=(fields.get("metadata") or {}).get(ORDER_FIELD, ""),
            intent_id=fields.get("payment_intent") or "",
            amount=int(fields["amount_refunded"]),
            is_whole=fields["refunded"] is True,
            at=moment_of(event),
        )
    except (ValueError, KeyError, TypeError, AttributeError):
        raise Invalid("The body is not one of Stripe's snapshot events") from None


def _is_signed(body: bytes, header: str, secret: str) -> bool:
    pairs = [part.strip().partition("=") for part in header.split(",")]
    moment = next((value for name, _, value in pairs if name == "t"), "")
    if not (moment.isascii() and moment.isdigit() and len(moment) < 12):
        return False
    expected = hmac.digest(secret.encode(), f"{moment}.".encode() + body, "sha256").hex().encode()
    # There are several while the endpoint's secret is being rolled.
    signatures = (value.encode(errors="replace") for name, _, value in pairs if name == "v1")
    is_fresh = int(moment) >= clock.now() - _TOLERANCE_SECONDS
    return is_fresh and any(hmac.compare_digest(expected, signature) for signature in signatures)
