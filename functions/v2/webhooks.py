from typing import Annotated, Any, Self

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import AfterValidator, Field, StrictBool, StringConstraints

from safelight.foundation import clock
from safelight.foundation.clock import spelled
from safelight.model import webhooks as model
from safelight.model.events import EventType
from safelight.usecases.webhooks import managing
from safelight.web import Outgoing, Router, Text, Who, caller

from . import cursors
from .wire import Answer, Exact, Id, NoPoint, Paging, Time, Url, unless_given

router = Router()

Events = Annotated[
    list[EventType],
    Field(min_length=1, max_length=50),
    AfterValidator(lambda each: list(dict.fromkeys(each))),
]
DeliveryId = Annotated[str, StringConstraints(max_length=100)]
_ONE = "/v2/webhooks/<webhook_id>"


class NewWebhook(Exact):
    url: Url = Field(description="A public HTTPS address. In the sandbox, one on this machine")
    events: Events
    description: Text = ""


class WebhookChanges(Exact):
    url: Url = unless_given()
    events: Events = unless_given()
    description: Text = unless_given()
    enabled: StrictBool = unless_given("Switching it on sends what is still pending")


class Rotation(Exact):
    overlap: Annotated[int, Field(strict=True, ge=0, le=7 * clock.DAY), NoPoint] = Field(
        default=clock.DAY, description="For how many seconds the old secret signs too. After a leak, 0"
    )


class Webhook(Answer):
    id: str
    url: str
    events: list[EventType]
    description: str
    enabled: bool
    disabled_reason: str | None = Field(
        description="Why it is off. It is switched off when every attempt has failed for three days, or "
        "when it answers 410. The audit trail then has `webhook.disabled`"
    )
    disabled_at: Time | None
    failing_since: Time | None = Field(description="Every attempt since then has failed")
    created_at: Time

    @classmethod
    def of(cls, endpoint: managing.Endpoint, **secret: str) -> Self:
        webhook, failing_since = endpoint
        return cls(
            id=str(webhook.id),
            url=webhook.url,
            events=list(webhook.events),
            description=webhook.description,
            enabled=webhook.is_on,
            disabled_reason=webhook.off_reason,
            disabled_at=spelled(webhook.off_at) if webhook.off_at else None,
            failing_since=spelled(failing_since) if failing_since else None,
            created_at=spelled(webhook.created_at),
            **secret,
        )


class WebhookWithSecret(Webhook):
    secret: str = Field(description="It signs each delivery, and is shown only this once")


class Webhooks(Answer):
    items: list[Webhook]
    next: None = None


class Attempt(Outgoing):
    at: Time
    status: int | None = Field(description="Null if there was no answer")
    error: str | None


class Delivery(Answer):
    id: str
    message_id: str = Field(description="Its `webhook-id` header")
    state: model.DeliveryState
    payload: dict[str, Any] = Field(description="The body that is sent")
    attempts: list[Attempt] = Field(description="The last 20, oldest first")
    next_attempt_at: Time | None

    @classmethod
    def of(cls, delivery: model.Delivery) -> Self:
        return cls(
            id=delivery.id,
            message_id=delivery.message_id,
            state=delivery.state,
            payload=delivery.payload,
            attempts=[
                Attempt(at=spelled(at), status=status, error=error) for at, status, error in delivery.attempts
            ],
            next_attempt_at=spelled(delivery.due_at) if delivery.due_at else None,
        )


class DeliveryQuery(Paging):
    state: model.DeliveryState | None = None


class Deliveries(Answer):
    items: list[Delivery]
    next: str | None


@router.post("/v2/webhooks", Who.STAFF, status=201, returns_secret=True)
def create_webhook(body: NewWebhook) -> WebhookWithSecret:
    """Have these events of the organisation sent to an address.

    Only admins manage webhooks, and an organisation has at most 20.

    A deployment calls only HTTPS addresses whose name leads to public addresses alone, and checks that at
    every attempt. It follows no redirect, and reads no answer's body. To reach a private network, use
    EventBridge. The sandbox calls only `localhost` and loopback addresses, and takes HTTP too.

    - A delivery is tried 11 times over three days. The pauses are 5 seconds; 1, 4 and 12 minutes; and 1, 3,
      6, 12, 20 and 30 hours. Each may be a tenth longer, and the long ones also wait for an hourly job.
    - An answer's `Retry-After`, in seconds, lengthens a pause to at most an hour.
    - An endpoint gets at most ten calls at once. If all ten time out or answer 429, 502 or 504, it is not
      called for a minute.
    """
    webhook = managing.create(caller(), body.url, tuple(body.events), body.description)
    return WebhookWithSecret.of(managing.Endpoint(webhook), secret=webhook.secret)


@router.get("/v2/webhooks", Who.STAFF)
def list_webhooks() -> Webhooks:
    return Webhooks(items=list(map(Webhook.of, managing.list_all(caller()))))


@router.get(_ONE, Who.STAFF)
def get_webhook(webhook_id: Id) -> Webhook:
    return Webhook.of(managing.with_health(managing.get(caller(), webhook_id)))


@router.patch(_ONE, Who.STAFF)
def change_webhook(webhook_id: Id, body: WebhookChanges) -> Webhook:
    """Change the fields that are given."""
    events = tuple(body.events) if body.events else None
    changes = managing.Changes(
        url=body.url, events=events, description=body.description, enabled=body.enabled
    )
    return Webhook.of(managing.with_health(managing.change(caller(), webhook_id, changes)))


@router.delete(_ONE, Who.STAFF, status=204)
def delete_webhook(webhook_id: Id) -> None:
    """What is still pending is not sent."""
    managing.delete(caller(), webhook_id)


@router.post(f"{_ONE}/rotate", Who.STAFF, returns_secret=True)
def rotate_webhook_secret(webhook_id: Id, body: Rotation) -> WebhookWithSecret:
    """Give it a new secret."""
    webhook = managing.rotate(caller(), webhook_id, body.overlap)
    return WebhookWithSecret.of(managing.with_health(webhook), secret=webhook.secret)


@router.post(f"{_ONE}/test", Who.STAFF, status=202)
def test_webhook(webhook_id: Id) -> Delivery:
    """Send it an event of the type `webhook.test`."""
    return Delivery.of(managing.send_test(caller(), webhook_id))


@router.get(f"{_ONE}/deliveries", Who.STAFF)
def list_deliveries(webhook_id: Id, query: Annotated[DeliveryQuery, Query()]) -> Deliveries:
    """List those of the last 14 days, newest first."""
    page = managing.deliveries(caller(), webhook_id, query.state, cursors.start_of(query), query.limit)
    return Deliveries(items=list(map(Delivery.of, page.items)), next=cursors.next_of(query, page.after))


@router.get(f"{_ONE}/deliveries/<delivery_id>", Who.STAFF)
def get_delivery(webhook_id: Id, delivery_id: DeliveryId) -> Delivery:
    return Delivery.of(managing.get_delivery(managing.get(caller(), webhook_id), delivery_id))


@router.post(f"{_ONE}/deliveries/<delivery_id>/resend", Who.STAFF, status=202)
def resend_delivery(webhook_id: Id, delivery_id: DeliveryId) -> Delivery:
    """Send it again now, with the same `webhook-id`, and retry it like a new one."""
    return Delivery.of(managing.send_again(caller(), webhook_id, delivery_id))
