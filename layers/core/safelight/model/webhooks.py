"""Webhooks, by the Standard Webhooks specification."""

import base64
import hmac
from dataclasses import field, replace
from enum import StrEnum, auto
from typing import NamedTuple

from safelight.foundation import clock
from safelight.foundation.declaration import Queue
from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job
from safelight.foundation.storage import Record
from safelight.model.events import EventType, Facts

SECRET_PREFIX = "whsec_"
TEST_TYPE = "webhook.test"
# Before each further attempt. Together they are a little over `DEAD_SECONDS`.
PAUSES = (
    *(5, clock.MINUTE, 4 * clock.MINUTE, 12 * clock.MINUTE),
    *(hours * clock.HOUR for hours in (1, 3, 6, 12, 20, 30)),
)
DEAD_SECONDS = 3 * clock.DAY
KEPT_SECONDS = 14 * clock.DAY


@immutable(kw_only=True)
class Webhook(Record):
    id: int
    organisation_id: int
    url: str
    events: tuple[EventType, ...]
    description: str = ""
    created_at: float
    secret: str = field(repr=False)
    old_secret: str = field(default="", repr=False)
    old_secret_until: float = 0
    off_reason: str | None = None
    off_at: float | None = None
    fresh_since: float
    """When it was last switched on or given another address. Failures before then don't count."""

    @property
    def is_on(self) -> bool:
        return self.off_reason is None

    def switched_off(self, reason: str) -> "Webhook":
        return replace(self, off_reason=reason, off_at=clock.now()) if self.is_on else self

    def headers_for(self, message_id: str, body: bytes) -> dict[str, str]:
        now = clock.now()
        signed = f"{message_id}.{int(now)}.".encode() + body
        secrets = (self.secret, self.old_secret) if now < self.old_secret_until else (self.secret,)
        keys = (base64.b64decode(each.removeprefix(SECRET_PREFIX)) for each in secrets)
        signatures = (base64.b64encode(hmac.digest(key, signed, "sha256")).decode() for key in keys)
        return {
            "content-type": "application/json",
            "webhook-id": message_id,
            "webhook-timestamp": str(int(now)),
            "webhook-signature": " ".join(f"v1,{each}" for each in signatures),
        }


class Timer(NamedTuple):
    job_id: str
    at: float


@immutable(kw_only=True)
class Line(Record):
    """One job at a time calls an endpoint. Its notes stand apart from the webhook, which admins change."""

    webhook_id: int
    organisation_id: int
    job_id: str = ""
    taken_until: float = 0
    timer: Timer | None = None
    """The job that will come for the next attempt."""
    rests_until: float = 0
    failing_since: float | None = None

    def failing_since_for(self, webhook: Webhook) -> float | None:
        return (
            self.failing_since if self.failing_since and self.failing_since >= webhook.fresh_since else None
        )


class Attempt(NamedTuple):
    at: float
    status: int | None
    """None if there was no answer."""
    error: str | None


class DeliveryState(StrEnum):
    PENDING = auto()
    DELIVERED = auto()
    FAILED = auto()


@immutable(kw_only=True)
class Delivery(Record):
    webhook_id: int
    organisation_id: int
    message_id: str
    type: str
    at: float
    data: Facts
    due_at: float | None
    """When it is tried next. None once it is delivered or given up."""
    expires_at: float
    attempts: tuple[Attempt, ...] = ()
    failures: int = 0
    """Since it was last sent anew."""

    @property
    def id(self) -> str:
        """It sorts by time."""
        return f"{int(self.at * 1000):013d}-{self.message_id}"

    @property
    def state(self) -> DeliveryState:
        if self.due_at is not None:
            return DeliveryState.PENDING
        return DeliveryState.FAILED if self.failures else DeliveryState.DELIVERED

    @property
    def payload(self) -> dict[str, str | Facts]:
        return {"type": self.type, "timestamp": clock.spelled(self.at), "data": self.data}


@immutable
class CallWebhook(Job):
    """Sends what is due to one endpoint."""

    queue = Queue.WEBHOOKS
    id: str
    organisation_id: int
    webhook_id: int
