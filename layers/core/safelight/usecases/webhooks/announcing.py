"""Tells of an event. It is safe to repeat, as a receiver knows the event by its id."""

from contextlib import suppress

from safelight.foundation import clock, telemetry
from safelight.foundation.storage import Stale, commit
from safelight.model.events import Announce, Event, Facts
from safelight.model.webhooks import KEPT_SECONDS, Delivery, Webhook
from safelight.stores import webhooks as store


def announce(event: Event) -> None:
    """Webhooks come first, so that a bus which refuses us keeps nothing from them."""
    data = {"id": str(event.subject_id), "organisation_id": str(event.organisation_id), **event.facts}
    for webhook in store.of_organisation(event.organisation_id):
        if webhook.is_on and event.type in webhook.events:
            delivery = new_delivery(webhook, event.id, event.type, event.at, data)
            with suppress(Stale):
                commit(*store.saving(None, delivery), store.waking(webhook))
    subject = f"{event.type.partition('.')[0]}_id"
    detail: Facts = {subject: event.subject_id, "organisation_id": event.organisation_id, **event.facts}
    telemetry.announce(telemetry.Announcement[event.type.name], **detail)


def announce_change(job: Announce) -> None:
    announce(job.event)


def new_delivery(webhook: Webhook, message_id: str, kind: str, at: float, data: Facts) -> Delivery:
    return Delivery(
        webhook_id=webhook.id,
        organisation_id=webhook.organisation_id,
        message_id=message_id,
        type=kind,
        at=at,
        data=data,
        due_at=clock.now(),
        expires_at=clock.now() + KEPT_SECONDS,
    )
