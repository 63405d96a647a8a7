"""Which ways to pay an organisation offers, and its Stripe keys, which go in and never come out."""

from contextlib import suppress
from dataclasses import replace

from safelight.access import Caller, Permission
from safelight.foundation import jobs
from safelight.foundation.errors import Conflict, Invalid
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import commit, retry_when_stale
from safelight.model.orders import Method, Order, ReviewOrders, State
from safelight.model.payments import StripeAccount, StripeKeys
from safelight.stores import audit, orders
from safelight.stores import payments as store
from safelight.stores.stripe import checkout
from safelight.stores.stripe.http import StripeRefusal
from safelight.usecases.orders import states
from safelight.usecases.sales import cards


@immutable
class Settings:
    organisation_id: int
    has_counter: bool
    stripe: StripeAccount | None


def get(caller: Caller) -> Settings:
    organisation_id = caller.require(Permission.ORDER_MANAGE)
    # An export holds no Stripe keys, so an imported account may be without them.
    account = store.account_of(organisation_id) if store.keys_of(organisation_id) else None
    return Settings(organisation_id, store.till_of(organisation_id).has_counter, account)


def change(caller: Caller, has_counter: bool | None, secret_key: str, webhook_secret: str) -> Settings:
    """What is None or empty stays as it is."""
    organisation_id = caller.require(Permission.MONEY_MANAGE)
    if secret_key or webhook_secret:
        _save_keys(caller, organisation_id, secret_key, webhook_secret)
    if has_counter is not None:
        _set_counter(caller, organisation_id, has_counter)
    return get(caller)


def disconnect(caller: Caller) -> Settings:
    organisation_id = caller.require(Permission.MONEY_MANAGE)
    if store.was_connected(organisation_id):
        _close_sessions(caller, orders.pending(organisation_id, Method.CARD))
        commit(
            store.disconnection(organisation_id),
            audit.record(caller.actor, organisation_id, "stripe.disconnected", organisation_id),
        )
    store.delete_keys(organisation_id)
    return get(caller)


def _save_keys(caller: Caller, organisation_id: int, secret_key: str, webhook_secret: str) -> None:
    before = store.keys_of(organisation_id)
    if before is None and not secret_key:
        raise Invalid("StripeSecretKey: the webhook's secret is of no use without it")
    before = before or StripeKeys("")
    keys = StripeKeys(secret_key or before.secret_key, webhook_secret or before.webhook_secret)
    is_live = "_live_" in keys.secret_key
    if keys.secret_key != before.secret_key:
        try:
            checkout.check_key(keys)
        except StripeRefusal:
            raise Invalid("StripeSecretKey: Stripe refused it. It must be able to use Checkout") from None
        pending = orders.pending(organisation_id, Method.CARD)
        if pending and not _sees(keys, pending[0]):  # They are all of one account, and this is another.
            if not before.secret_key:
                raise Conflict(
                    f"The order {pending[0].number} may have been paid to another Stripe account than this "
                    "key's. Save that account's key, or give its orders up with DELETE /v1/Payments/Stripe"
                )
            _close_sessions(caller, pending)
    if is_live != ("_live_" in before.secret_key):  # A test endpoint's secret signs no live event.
        keys = replace(keys, webhook_secret=webhook_secret)
    account = StripeAccount(
        organisation_id=organisation_id,
        secret_name=store.secret_name(organisation_id),
        secret_version=store.put_keys(organisation_id, keys),
        is_live=is_live,
        has_webhook_secret=bool(keys.webhook_secret),
    )
    commit(
        store.accounts.overwrite(account),
        audit.record(caller.actor, organisation_id, "stripe.keys_saved", organisation_id),
        jobs.schedule(ReviewOrders(organisation_id)),  # Some may have been waiting for these keys.
    )


@retry_when_stale
def _set_counter(caller: Caller, organisation_id: int, has_counter: bool) -> None:
    till = store.till_of(organisation_id)
    if till.has_counter != has_counter:
        action = "counter.opened" if has_counter else "counter.closed"
        changed = audit.record(caller.actor, organisation_id, action, organisation_id)
        store.tills.save(replace(till, has_counter=has_counter), changed)


def _sees(keys: StripeKeys, order: Order) -> bool:
    try:
        checkout.fetch_session(keys, order.payment.session_id)
    except StripeRefusal:
        return False
    return True


def _close_sessions(caller: Caller, pending: list[Order]) -> None:
    """No buyer may be left paying an account that we can no longer ask."""
    for order in pending:
        closed = None
        with suppress(StripeRefusal):
            closed = cards.close(order, caller.actor) if store.keys_of(order.organisation_id) else None
        if closed is None:  # The old key is revoked, or was never imported.
            states.discard(order.id, caller.actor)
        elif closed.state is State.PENDING:
            raise Conflict(f"The order {order.number} is waiting for its buyer's bank, and needs this key")
