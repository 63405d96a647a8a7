"""Paying at the counter."""

from typing import Annotated, Literal, Self

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import BeforeValidator, Field, model_validator

from safelight.foundation import ids
from safelight.model.orders import Method, Order, State
from safelight.usecases.orders import finding
from safelight.usecases.sales import buying, pending
from safelight.web import Router, Text, Who, caller, optional
from safelight.web.pascal import Done, EmailAddress, PascalIn, PascalOut
from safelight.web.wire import lower_case

from .baskets import NewPurchase
from .dialect import group_filter
from .purchases import Purchase

router = Router()


class PendingQuery(PascalIn):
    group_id: Text = Field(default="", description="A group's UUID or token.")
    brand_id: Text = ""
    next: Text = ""


class Decision(PascalIn):
    new_state: Annotated[Literal["approved", "discarded"], BeforeValidator(lower_case)]
    email_change: EmailAddress = Field(
        default="",
        description="Corrects the buyer's address on approval. If the order was approved before, the "
        "receipt is sent again, to the new address.",
    )

    @model_validator(mode="after")
    def _corrects_only_a_sale(self) -> Self:
        if self.email_change and self.new_state == "discarded":
            raise ValueError("EmailChange goes with an approval")
        return self


class PendingOrder(PascalOut):
    owner_id: str
    brand_id: str
    group_id: list[str]
    pending_order_id: str
    number: str
    modified: int
    num_photos: int
    name: str
    email: str
    total_cents: int
    currency: str

    @classmethod
    def of(cls, order: Order) -> Self:
        return cls(
            owner_id=ids.as_uuid(order.organisation_id),
            brand_id=order.brand_id,
            group_id=order.group_ids,
            pending_order_id=order.id,
            number=order.number,
            modified=int(order.created_at),
            num_photos=order.count,
            name=order.buyer.name,
            email=order.buyer.email,
            total_cents=order.total_cents,
            currency=order.currency,
        )


class PendingOrders(PascalOut):
    orders: list[PendingOrder]
    next: str | None = optional()


@router.post("/v1/Purchase/Pending", Who.ANYONE, status=201, returns_secret=True, moves_money=True)
def order_at_counter(body: NewPurchase) -> Purchase:
    """Place an order to pay at the counter. Its pass unlocks nothing until a member approves it.

    An order that is still unpaid after a day is discarded.

    The pass is shown only this once, so send an `Idempotency-Key` of 16 or more random characters. A retry
    then gets the same order and pass: for 30 days if it has no bearer or only a Pin's key, and otherwise for
    an hour.

    Unpaid orders are limited for each group and each way to pay: 40 an hour and 100 a day from one network
    address, and 1,000 a day from all. More are 429. An order that is paid, or that staff discard, no longer
    counts. Orders that are placed with a member's credential never count, so a flood can't shut a kiosk.
    """
    return Purchase.of(buying.at_counter(caller(), body.to_request()))


@router.get("/v1/Purchase/Pending", Who.STAFF)
def list_pending_orders(query: Annotated[PendingQuery, Query()]) -> PendingOrders:
    """List the orders that wait at the counter, newest first."""
    group_id, _ = group_filter(query.group_id)
    wanted = finding.Search(state=State.PENDING, group_id=group_id)
    page = finding.search(caller(), wanted, 1000, query.next or None)
    waiting = (order for order in page.orders if order.method is Method.COUNTER)
    return PendingOrders(
        orders=[
            PendingOrder.of(order) for order in waiting if query.brand_id.lower() in ("", order.brand_id)
        ],
        next=page.next,
    )


@router.put("/v1/Purchase/Pending/<order_id>", Who.STAFF, moves_money=True)
def decide_pending_order(order_id: str, body: Decision) -> Done:
    """Approve an order once it has been paid at the counter, or discard it.

    If the order can't be delivered, its approval is 409 with the reason. Put that right and approve it again,
    or discard it.
    """
    if body.new_state == "approved":
        pending.approve(caller(), order_id, body.email_change)
    else:
        pending.discard(caller(), order_id)
    return Done()
