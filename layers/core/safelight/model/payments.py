"""How an organisation takes money."""

from dataclasses import field

from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Record


@immutable(kw_only=True)
class Till(Record):
    organisation_id: int
    has_counter: bool = True


@immutable(kw_only=True)
class StripeAccount(Record):
    """What may be shown of an organisation's Stripe keys, which are in Secrets Manager."""

    organisation_id: int
    secret_name: str
    secret_version: str
    is_live: bool
    has_webhook_secret: bool


@immutable
class StripeKeys:
    secret_key: str = field(repr=False)
    webhook_secret: str = field(default="", repr=False)
