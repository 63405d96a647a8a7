"""Ends an organisation's dealings with Stripe."""

from contextlib import suppress

from safelight.foundation import jobs
from safelight.foundation.declaration import deployed
from safelight.foundation.storage import Write
from safelight.model.audit import SYSTEM
from safelight.model.erasure import DeleteStripeKeys
from safelight.model.orders import Method
from safelight.stores import orders, payments
from safelight.stores.stripe.http import StripeRefusal
from safelight.usecases.sales import cards


def disconnect(organisation_id: int) -> list[Write]:
    """First closes each page at which a buyer could still pay for photos that are about to go.

    Returns what must be written with the erasure's beginning.
    """
    if not deployed().has("sales"):  # Nothing may reach Stripe or the keys, and the rest must not wait.
        has_keys = payments.account_of(organisation_id) is not None
        return [jobs.schedule(DeleteStripeKeys(organisation_id))] if has_keys else []
    for order in orders.pending(organisation_id, Method.CARD):
        with suppress(StripeRefusal):  # The key has been revoked, which must not hold the erasure up.
            cards.close(order, SYSTEM)
    payments.delete_keys(organisation_id)
    return []


def delete_stripe_keys(job: DeleteStripeKeys) -> None:
    payments.delete_keys(job.organisation_id)
