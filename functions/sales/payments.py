"""The ways to pay that an organisation offers, and what Stripe tells us."""

import re
from typing import Literal, Self

from pydantic import ConfigDict, Field, field_validator

from safelight.foundation import ids
from safelight.foundation.declaration import mail_from
from safelight.foundation.errors import found
from safelight.stores.stripe.webhooks import EVENTS
from safelight.usecases.sales import cards, settings
from safelight.web import Router, Text, Who, caller, request, url_for
from safelight.web.pascal import Done, PascalIn, PascalOut

router = Router()


class PaymentChanges(PascalIn):
    model_config = ConfigDict(extra="forbid")

    counter: bool | None = Field(default=None, description="Whether customers may order to pay at a counter.")
    stripe_secret_key: Text = Field(default="", repr=False)
    stripe_webhook_secret: Text = Field(default="", repr=False)
    # What a GET answers may be sent back.
    mail: bool | None = Field(default=None, description="Read only.")
    stripe: dict[str, object] | None = Field(default=None, description="Read only.")

    @field_validator("stripe_secret_key")
    @classmethod
    def _secret_or_restricted(cls, key: str) -> str:
        if key and not re.fullmatch(r"[sr]k_(test|live)_\w+", key, re.ASCII):
            raise ValueError("this must be a secret or restricted key, which starts with sk_ or rk_")
        return key

    @field_validator("stripe_webhook_secret")
    @classmethod
    def _signing_secret(cls, secret: str) -> str:
        if secret and not re.fullmatch(r"whsec_[\w+/=]+", secret, re.ASCII):
            raise ValueError("this must be the endpoint's signing secret, which starts with whsec_")
        return secret

    @field_validator("stripe")
    @classmethod
    def _only_as_read(cls, fields: dict[str, object] | None) -> dict[str, object] | None:
        if set(fields or ()) - {field.alias for field in StripeSettings.model_fields.values()}:
            raise ValueError("this is read only. Send StripeSecretKey and StripeWebhookSecret beside it")
        return fields


class StripeSettings(PascalOut):
    connected: bool
    mode: Literal["test", "live"] | None
    has_webhook_secret: bool
    webhook_url: str
    webhook_events: list[str]


class Payments(PascalOut):
    counter: bool
    mail: bool
    stripe: StripeSettings

    @classmethod
    def of(cls, known: settings.Settings) -> Self:
        account = known.stripe
        stripe = StripeSettings(
            connected=account is not None,
            mode=None if account is None else "live" if account.is_live else "test",
            has_webhook_secret=account is not None and account.has_webhook_secret,
            webhook_url=url_for(f"/v1/Payments/Stripe/{ids.as_uuid(known.organisation_id)}"),
            webhook_events=list(EVENTS),
        )
        return cls(counter=known.has_counter, mail=bool(mail_from()), stripe=stripe)


@router.get("/v1/Payments", Who.STAFF)
def get_payments() -> Payments:
    """Get the organisation's ways to pay. Its Stripe keys are never shown."""
    return Payments.of(settings.get(caller()))


@router.put("/v1/Payments", Who.STAFF, moves_money=True)
def change_payments(body: PaymentChanges) -> Payments:
    """Open or close the counter, or save Stripe keys. A secret key is tried at Stripe first.

    Only admins may. For a few moments after the keys were deleted, AWS refuses a new secret of the same name,
    and saving keys is 503.
    """
    return Payments.of(
        settings.change(caller(), body.counter, body.stripe_secret_key, body.stripe_webhook_secret)
    )


@router.delete("/v1/Payments/Stripe", Who.STAFF)
def disconnect_stripe() -> Payments:
    """Forget the Stripe keys, and discard the orders whose buyers have not yet paid there.

    Only admins may. Each page at which a buyer could still pay is closed first.
    """
    return Payments.of(settings.disconnect(caller()))


@router.post("/v1/Payments/Stripe/<owner_id>", Who.LINK_HOLDER)
def take_stripe_event(owner_id: str) -> Done:
    """Stripe's webhook. Its `Stripe-Signature` is the credential."""
    signature = request().headers.get("stripe-signature", "")
    cards.take_webhook(found(ids.parse_id(owner_id), "Organisation"), request().body, signature)
    return Done()
