"""Placing an order: to be paid at the counter, by card, or at once with prepaid codes."""

from contextlib import suppress
from dataclasses import replace

from botocore.exceptions import BotoCoreError, ClientError

from safelight.access import Caller
from safelight.foundation import clock, ids, jobs, limits, once
from safelight.foundation.errors import Invalid
from safelight.foundation.ids import hash_of
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Stale, Write, retry_when_stale
from safelight.model.basket_refusals import WayClosed
from safelight.model.codes import CodeState
from safelight.model.orders import Buyer, Change, Method, Order, Payment, SettleOrder, State
from safelight.model.prices import WrongTotal
from safelight.stores import codes as code_store
from safelight.stores import orders as store
from safelight.stores import payments
from safelight.stores.stripe import checkout
from safelight.usecases.brands.marking import brand_of
from safelight.usecases.orders import links, states
from safelight.usecases.orders.links import Key
from safelight.usecases.sales import baskets, codes, returning
from safelight.usecases.sales.baskets import Basket, Quote

SECONDS_TO_PAY = {Method.COUNTER: clock.DAY, Method.CARD: clock.HOUR}


@immutable(kw_only=True)
class Request:
    basket: Basket
    buyer: Buyer
    total_cents: int
    """What the buyer has been told. It is only checked."""
    organisation_id: int | None = None
    brand_id: str | None = None
    address: str = ""
    """Where it comes from."""


def at_counter(caller: Caller, request: Request) -> Key:
    if earlier := links.recall():
        return earlier
    quote = _checked(caller, request)
    if not payments.till_of(quote.groups[0].organisation_id).has_counter:
        raise WayClosed("These photos can't be paid for at a counter")
    return _place(_draft(caller, request, quote, Method.COUNTER), _limited(caller, request, quote))


def at_once(caller: Caller, request: Request, return_url: str, language: str = "") -> Key:
    """Codes pay first. If anything is left, the order waits for it at `payment.url`."""
    if earlier := links.recall():
        return earlier
    quote = _checked(caller, request)
    if not quote.bill.total_cents:
        return _place(_draft(caller, request, quote, Method.CODE), None)
    keys = payments.keys_of(quote.groups[0].organisation_id)
    if keys is None:
        raise WayClosed("These photos can't be paid for by card")
    key, address = _draft(caller, request, quote, Method.CARD), _limited(caller, request, quote)
    _among_unpaid(key.order, address)  # Spares Stripe a session that there is no room for.
    # No one learns the session's address until its order is stored, so a fault between leaves nothing to pay.
    ticket, pad = returning.ticket_for(key.secret)
    way_back = f"{return_url}/{key.order.id}/{ticket}"
    session = checkout.open_session(keys, key.order, _title(quote), way_back, language)
    payment = Payment(session_id=session.id, url=session.url, pad=pad)
    return _place(replace(key, order=replace(key.order, payment=payment)), address)


def _checked(caller: Caller, request: Request) -> Quote:
    quote = baskets.quote(caller, request.basket)
    if request.organisation_id not in (None, quote.groups[0].organisation_id):
        raise Invalid("OwnerId: this is not the group's OwnerId")
    if request.brand_id not in (None, *(line.group.brand_id for line in quote.lines)):
        raise Invalid("BrandId: this is not the group's BrandId")
    if request.total_cents != quote.bill.total_cents:
        raise WrongTotal(quote.bill.total_cents, quote.bill.currency)
    return quote


def _draft(caller: Caller, request: Request, quote: Quote, method: Method) -> Key:
    is_paid, first, now = method is Method.CODE, quote.groups[0], clock.now()
    if not (is_paid or request.buyer.email):
        raise Invalid("Email: an order that is still to be paid needs the buyer's address")
    companions = [each for each in quote.held.orders if each.organisation_id == first.organisation_id]
    order = Order(
        id=ids.new_uuid(),
        organisation_id=first.organisation_id,
        brand_id=request.brand_id or first.brand_id,
        method=method,
        items=quote.items,
        history=(Change(State.PAID if is_paid else State.PENDING, now, caller.actor),),
        buyer=request.buyer,
        currency=quote.bill.currency,
        total_cents=quote.bill.total_cents,
        codes=tuple(code.text for code in quote.codes),
        pay_by=None if is_paid else now + SECONDS_TO_PAY[method],
        companion_ids=tuple(each.id for each in companions),
    )
    key = links.draft(order, first.token)
    return replace(key, order=replace(order, first_link_hash=hash_of(key.secret)))


def _limited(caller: Caller, request: Request, quote: Quote) -> str | None:
    """The address whose allowance the order takes. Staff have none, so a flood never shuts their kiosk."""
    return None if caller.belongs_to(quote.groups[0].organisation_id) else request.address


@retry_when_stale
def _place(key: Key, address: str | None) -> Key:
    order = key.order
    writes = [*key.writes, *once.receipt(store.orders, order)]
    for code in codes.spendable(order.organisation_id, order.codes):
        writes += code_store.move(code, CodeState.USED, order.id)
    if order.state is State.PENDING:
        settle = jobs.schedule(SettleOrder(order.id), after=SECONDS_TO_PAY[order.method])
        writes += [*_among_unpaid(order, address), settle]
    _tell_companions(order)
    try:
        states.save(None, order, *writes)
    except (Stale, BotoCoreError, ClientError):
        # If only the answer was lost, the codes are spent, and this is the one copy of the pass.
        with suppress(BotoCoreError, ClientError):
            if store.find(order.id):
                return key
        if earlier := links.recall():
            return earlier
        raise
    return key


def _among_unpaid(order: Order, address: str | None) -> list[Write]:
    if address is None:
        return []
    return [store.unpaid.take(subject, address, order.id) for subject in store.unpaid_subjects(order)]


def _tell_companions(order: Order) -> None:
    """Either order may be paid first. This comes before the order itself, as a spare id does no harm."""
    for other in store.find_many(order.companion_ids):
        if other.state is State.PENDING and order.id not in other.companion_ids:
            known = (*other.companion_ids, order.id)[-2 * limits.PASSES_IN_ORDER :]
            store.save(other, replace(other, companion_ids=known))


def _title(quote: Quote) -> str:
    photos = f"{quote.count:,} photo{'' if quote.count == 1 else 's'}"
    group = quote.groups[0]
    return f"{photos}: {group.name or brand_of(group.organisation_id, group).name}"[:250]
