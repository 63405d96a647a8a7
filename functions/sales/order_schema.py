"""An order as staff read it."""

from typing import Self

from pydantic import Field

from safelight.access import Permission
from safelight.foundation import ids
from safelight.model import orders as model
from safelight.model.audit import Actor, ActorKind
from safelight.model.orders import Item, Method, State
from safelight.web import caller
from safelight.web.pascal import PascalOut

from .dialect import decimals_of, unix


class Party(PascalOut):
    kind: ActorKind
    id: str | None

    @classmethod
    def of(cls, actor: Actor) -> Self:
        return cls(kind=actor.kind, id=actor.id)


class StateChange(PascalOut):
    state: State
    at_unix: int
    by: Party


class OrderedGroup(PascalOut):
    group_id: str
    name: str = Field(description="As it was at the time, so it outlasts the group.")
    whole: bool
    num_photos: int
    photo_ids: list[str] | None = Field(description="Null for a whole group, and in a list of orders.")

    @classmethod
    def of(cls, item: Item, with_photos: bool) -> Self:
        return cls(
            group_id=item.group_id,
            name=item.group_name,
            whole=item.photo_ids is None,
            num_photos=item.count,
            photo_ids=list(map(ids.as_uuid, item.photo_ids)) if with_photos and item.photo_ids else None,
        )


class Order(PascalOut):
    order_id: str
    number: str
    state: State
    method: Method
    owner_id: str
    brand_id: str
    name: str
    email: str
    reference: str
    total_cents: int
    received_cents: int
    refunded_cents: int
    currency: str
    decimals: int
    num_photos: int
    groups: list[OrderedGroup]
    tokens: list[str] = Field(
        description="Its prepaid codes. An app is shown only their last four characters."
    )
    issuer: Party
    history: list[StateChange] = Field(
        description="Each state, with its time and who caused it. The audit trail has them too."
    )
    created_unix: int
    expires_unix: int | None = Field(description="When an unpaid order lapses, or a paid one's pass.")
    revoked: bool = Field(description="Its pass was revoked, and it has had no fresh link since.")
    expired: bool = Field(default=False, description="Its pass has expired, so it can get no fresh link.")
    void: bool = Field(description="It could no longer be delivered when it was paid, so it is paid back.")
    erased: bool = Field(description="Its buyer was erased, and it has been given no address since.")
    processing: bool
    payment_id: str = Field(description="Stripe's, for a card order.")

    @classmethod
    def of(cls, stored: model.Order, with_photos: bool = True) -> Self:
        order, shows_codes = stored.as_of_now(), caller().may(Permission.CODE_READ, stored.organisation_id)
        return cls(
            order_id=order.id,
            number=order.number,
            state=order.state,
            method=order.method,
            owner_id=ids.as_uuid(order.organisation_id),
            brand_id=order.brand_id,
            **vars(order.buyer),
            total_cents=order.total_cents,
            received_cents=order.received_cents,
            refunded_cents=order.refunded_cents,
            currency=order.currency,
            decimals=decimals_of(order.currency),
            num_photos=order.count,
            groups=[OrderedGroup.of(item, with_photos) for item in order.items],
            tokens=[code if shows_codes else code[-4:] for code in order.codes],
            issuer=Party.of(order.issuer),
            history=[
                StateChange(state=state, at_unix=int(at), by=Party.of(by)) for state, at, by in order.history
            ],
            created_unix=int(order.created_at),
            expires_unix=unix(order.ends_at),
            revoked=order.is_revoked,
            expired=order.pass_has_expired,
            void=order.is_void,
            erased=order.is_erased and order.buyer == model.Buyer(),
            processing=order.payment.is_processing,
            payment_id=order.payment.intent_id,
        )
