"""The customer's side: what is on offer, buying it, and following the order."""

from typing import Annotated, Self

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import Field

from safelight.foundation import ids, limits
from safelight.model.orders import Method, State
from safelight.usecases.groups import reading
from safelight.usecases.orders.links import Key
from safelight.usecases.sales import baskets, buying, offers, pending, returning
from safelight.web import Name, Response, Router, Who, caller, optional, request, url_for
from safelight.web.pascal import PascalIn, PascalOut, Prices

from .baskets import Basket, NewPurchase
from .dialect import OfGroup, decimals_of, unix

router = Router()

_RETURN = "/v1/Purchase/Return"


class Ways(PascalOut):
    counter: bool
    code: bool
    card: bool


class Offer(PascalOut):
    owner_id: str
    brand_id: str
    group_id: str
    checkout_url: str
    prices: Prices | None
    ways: Ways
    mail: bool
    most_passes: int = Field(description="How many `Passes` a quote or an order takes.")


class QuotedGroup(PascalOut):
    group_id: str
    num_photos: int
    num_owned: int
    whole: bool = Field(description="Whether the buyer gets the whole group, later uploads included.")


class QuotedCode(PascalOut):
    token: str
    num_photos: int = Field(description="What it is worth. -1 is a whole group.")
    num_paid: int
    num_lost: int = Field(description="What is left of it, and lost, as a code is spent whole.")


class Quote(PascalOut):
    total_cents: int
    currency: str
    decimals: int
    num_photos: int
    num_paid: int = Field(description="How many of the photos the codes pay for.")
    num_owned: int = Field(description="How many were left out, as the buyer's passes cover them.")
    groups: list[QuotedGroup]
    tokens: list[QuotedCode]
    warnings: list[str] = Field(description="What a buyer should know first, in English.")

    @classmethod
    def of(cls, quote: baskets.Quote) -> Self:
        bill, counts = quote.bill, {item.group_id: item.count for item in quote.items}
        return cls(
            total_cents=bill.total_cents,
            currency=bill.currency,
            decimals=decimals_of(bill.currency),
            num_photos=quote.count,
            num_paid=bill.prepaid_count,
            num_owned=sum(line.owned_count for line in quote.lines),
            groups=[
                QuotedGroup(
                    group_id=line.group.id,
                    num_photos=counts.get(line.group.id, 0),
                    num_owned=line.owned_count,
                    whole=line.group.id in bill.whole_group_ids,
                )
                for line in quote.lines
            ],
            tokens=[
                QuotedCode(
                    token=code.text,
                    num_photos=code.photo_count or -1,
                    num_paid=bill.paid_by[code.text],
                    num_lost=quote.lost_of(code),
                )
                for code in quote.codes
            ],
            warnings=list(quote.warnings()),
        )


class Purchase(PascalOut):
    order_id: str
    pending_order_id: str | None = optional()
    number: str = Field(description="Six characters to show at the counter.")
    state: State
    secret: str = Field(alias="Pass", description="It unlocks the photos once the order is paid.")
    url: str = Field(description="The customer's page, with the pass in its fragment.")
    payment_url: str | None = optional()
    num_photos: int
    email: str
    charged_amount: int = Field(description="Always 0: a card is charged at the `PaymentUrl`.")
    expires_unix: int | None
    retry: list[str] = Field(description="Always empty. To retry safely, send an `Idempotency-Key`.")

    @classmethod
    def of(cls, key: Key) -> Self:
        order = key.order
        return cls(
            order_id=order.id,
            pending_order_id=order.id if order.method is Method.COUNTER else None,
            number=order.number,
            state=order.state,
            secret=key.secret,
            url=url_for(key.page_path),
            payment_url=order.payment.url or None,
            num_photos=order.count,
            email=order.buyer.email,
            charged_amount=0,
            expires_unix=unix(order.ends_at),
            retry=[],
        )


class HeldPass(PascalIn):
    secret: Name = Field(alias="Pass")


class BoughtGroup(PascalOut):
    group_id: str
    token: str
    whole: bool


class Standing(PascalOut):
    order_id: str
    number: str
    state: State
    method: Method
    works: bool = Field(description="Whether this pass unlocks photos now.")
    ended: pending.Ending | None = Field(
        description="Why this pass will never work again. An `undelivered` order was paid for when its "
        "photos could no longer be sold, and its payment is refunded."
    )
    processing: bool = Field(description="The buyer has paid online, and their bank has yet to answer.")
    payment_url: str | None
    total_cents: int
    currency: str
    decimals: int
    num_photos: int
    expires_unix: int | None
    groups: list[BoughtGroup]

    @classmethod
    def of(cls, standing: pending.Standing) -> Self:
        order = standing.order
        whole = {item.group_id for item in order.items if item.photo_ids is None}
        return cls(
            order_id=order.id,
            number=order.number,
            state=order.state,
            method=order.method,
            works=standing.works,
            ended=standing.ending,
            processing=order.payment.is_processing,
            payment_url=order.payment.url or None,
            total_cents=order.total_cents,
            currency=order.currency,
            decimals=decimals_of(order.currency),
            num_photos=order.count,
            expires_unix=unix(order.ends_at),
            groups=[
                BoughtGroup(group_id=group.id, token=group.token, whole=group.id in whole)
                for group in standing.groups
            ],
        )


@router.get("/v1/Purchase/Offer", Who.ANYONE)
def get_offer(query: Annotated[OfGroup, Query()]) -> Offer:
    """Get a group's prices, and the ways in which its photos can be paid for."""
    group = reading.get_or_merged(caller(), query.group_id)
    offer = offers.for_group(group)
    return Offer(
        owner_id=ids.as_uuid(group.organisation_id),
        brand_id=group.brand_id,
        group_id=group.id,
        checkout_url=offer.checkout_url,
        prices=Prices.of(offer.prices),
        ways=Ways(counter=offer.counter, code=offer.code, card=offer.card),
        mail=offer.mail,
        most_passes=limits.PASSES_IN_ORDER,
    )


@router.post("/v1/Purchase/Quote", Who.ANYONE)
def quote_basket(body: Basket) -> Quote:
    """Work out what a basket would cost. No code is spent."""
    return Quote.of(baskets.quote(caller(), body.to_basket()))


@router.post("/v1/Purchase", Who.ANYONE, status=201, returns_secret=True, moves_money=True)
def purchase(body: NewPurchase) -> Purchase:
    """Buy with prepaid codes, by card, or with both. For a card, send the buyer to `PaymentUrl`.

    A card order that is still unpaid after an hour is discarded.

    The pass is shown only this once, so send an `Idempotency-Key` of 16 or more random characters. A retry
    then gets the same order and pass: for 30 days if it has no bearer or only a Pin's key, and otherwise for
    an hour.

    Unpaid card orders have the limits that `POST /v1/Purchase/Pending` gives.
    """
    return Purchase.of(buying.at_once(caller(), body.to_request(), url_for(_RETURN), body.language))


@router.get(f"{_RETURN}/<order_id>/<ticket>", Who.LINK_HOLDER, status=302, documented=False)
def return_from_stripe(order_id: str, ticket: str) -> Response[None]:
    page = returning.page_for(order_id, ticket, gave_up="cancelled" in request().query)
    return Response(302, headers={"Location": url_for(page)})


@router.post("/v1/Purchase/Status", Who.LINK_HOLDER)
def get_purchase_status(body: HeldPass) -> Standing:
    """Tell a pass's holder how their order stands. For an unpaid card order, this asks Stripe.

    A quote that shows the order's pass asks Stripe too, and so does a request for lost links. For each of
    these three, Stripe is asked about one order at most three times in 15 seconds.
    """
    return Standing.of(pending.standing(body.secret))


@router.post("/v1/Purchase/Cancel", Who.LINK_HOLDER)
def cancel_purchase(body: HeldPass) -> Standing:
    """Discard one's own order if it is still unpaid, which gives its codes back."""
    return Standing.of(pending.cancel(body.secret))
