from itertools import accumulate
from typing import Annotated, Self

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import Field, field_validator
from pydantic.json_schema import SkipJsonSchema

from safelight.foundation import ids, limits
from safelight.model.accounts import Credential
from safelight.model.orders import Buyer, Method, Order
from safelight.usecases.groups import passes
from safelight.web import Id, Incoming, Router, Text, Who, caller, optional, url_for
from safelight.web.pascal import EmailAddress

from .dialect import Done, PascalIn, PascalOut
from .groups import UnixTime

router = Router()

# About 4 MB of Lambda's 6. A pass's other fields take the room of four ids.
IDS_IN_RESPONSE = 100_000
_IDS_A_PASS = 4


class NewPass(PascalIn):
    photo_ids: Annotated[list[Id], Field(max_length=limits.PHOTOS_IN_GROUP)] | SkipJsonSchema[None] = Field(
        default=None,
        json_schema_extra={"minItems": 1},
        description="The photos bought. Leave it out to cover the whole group, later uploads included. An "
        "empty list or null is 400.",
    )
    expires_unix: UnixTime | None = Field(
        default=None, description="It must be in the future. Without it, the pass never expires."
    )
    name: Text = Field(default="", description="The buyer's.")
    email: EmailAddress = Field(default="", description="If the stack sends email, the link goes there too.")
    reference: Text = Field(default="", description="Your shop's own number for the sale.")

    @field_validator("photo_ids")
    @classmethod
    def _not_an_empty_basket(cls, photo_ids: list[int] | None) -> list[int]:
        if not photo_ids:
            raise ValueError("name at least one photo, or leave the field out to cover the whole group")
        return photo_ids


class IssuedPass(PascalOut):
    pass_id: str = Field(description="Also the id of its order.")
    secret: str = Field(alias="Pass", description="A bearer credential. It is shown only this once.")
    url: str = Field(description="The customer's page, with the pass in its fragment.")


class Pass(PascalOut):
    """One that was bought at the counter, by card or by code has its order's `Number` and `Method`."""

    pass_id: str
    photo_ids: list[str] | None = Field(description="Null if the pass covers the whole group.")
    expires_unix: int | None
    created_unix: int
    name: str | None = optional()
    reference: str | None = optional()
    number: str | None = optional()
    method: Method | None = optional()

    @classmethod
    def of(cls, credential: Credential, order: Order | None = None) -> Self:
        covered, expires_at = credential.photo_ids, credential.expires_at
        buyer = order.buyer if order else Buyer()
        bought = order if order and order.method is not Method.PASS else None
        return cls(
            pass_id=credential.id,
            photo_ids=None if covered is None else [ids.as_uuid(photo_id) for photo_id in covered],
            expires_unix=None if expires_at is None else int(expires_at),
            created_unix=int(credential.created_at),
            name=buyer.name or None,
            reference=buyer.reference or None,
            number=bought.number if bought else None,
            method=bought.method if bought else None,
        )


class Skipping(Incoming):
    offset: int = Field(default=0, ge=0)


class Passes(PascalOut):
    """A list too long for one response has `NextOffset`, to send as `offset` for the rest."""

    passes: list[Pass]
    next_offset: int | None = optional()


@router.post("/v1/Group/<group>/Pass", Who.STAFF, status=201, returns_secret=True, moves_money=True)
def issue_pass(group: str, body: NewPass) -> IssuedPass:
    """Issue a pass, which unlocks the photos that a customer has paid for.

    `Name`, `Email` and `Reference` are kept with its order. An unknown field, in the body or the query, is
    400. With an `Idempotency-Key`, for an hour a retry answers the same `PassId` with a link that works.
    """
    buyer = Buyer(body.name, body.email, body.reference)
    issued = passes.issue(caller(), group, body.photo_ids, body.expires_unix, buyer)
    return IssuedPass(pass_id=issued.id, secret=issued.secret, url=url_for(issued.page_path))


@router.get("/v1/Group/<group>/Pass", Who.STAFF)
def list_passes(group: str, query: Annotated[Skipping, Query()]) -> Passes:
    """List a group's passes, oldest first.

    Once an answer holds about 100,000 photo ids, it ends with `NextOffset`. Send that as `offset` for the
    rest.
    """
    rest = passes.list_with_orders(caller(), group)[query.offset :]
    ids_so_far = accumulate(_IDS_A_PASS + len(credential.photo_ids or ()) for credential, _ in rest)
    fitting = sum(count <= IDS_IN_RESPONSE for count in ids_so_far)
    return Passes(
        passes=[Pass.of(*each) for each in rest[:fitting]],
        next_offset=query.offset + fitting if fitting < len(rest) else None,
    )


@router.delete("/v1/Group/<group>/Pass/<pass_id>", Who.STAFF)
def revoke_pass(group: str, pass_id: str) -> Done:
    """Revoke a pass, which ends all its links and zips. Its order stays, and can be given a fresh link.

    A revoked or expired pass is 401. An `Original` link that it has already fetched works for up to two hours
    more.
    """
    passes.revoke(caller(), group, pass_id)
    return Done()
