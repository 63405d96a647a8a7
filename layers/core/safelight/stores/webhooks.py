"""Webhooks, their deliveries, and each one's outbox: its pending deliveries, the soonest first."""

from collections.abc import Iterator
from itertools import islice

from safelight.foundation import clock, ids, jobs
from safelight.foundation.declaration import Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Write
from safelight.model.webhooks import CallWebhook, Delivery, Line, Webhook


@immutable(kw_only=True)
class Due(Record):
    webhook_id: int
    organisation_id: int
    delivery_id: str
    at: float
    expires_at: float


webhooks = Rows(Table.WEBHOOKS, Webhook, lambda row: Key(f"webhooks#{row.organisation_id}", str(row.id)))
lines = Rows(Table.WEBHOOKS, Line, lambda row: _line_key(row.webhook_id))
deliveries = Rows(
    Table.WEBHOOKS, Delivery, lambda row: _delivery_key(row.webhook_id, row.id), lambda row: row.expires_at
)
_outbox = Rows(
    Table.WEBHOOKS,
    Due,
    lambda row: Key(f"outbox#{row.webhook_id}", f"{row.at:017.6f}#{row.delivery_id}"),
    lambda row: row.expires_at,
)


def _line_key(webhook_id: int) -> Key:
    return Key(f"line#{webhook_id}")


def _delivery_key(webhook_id: int, delivery_id: str = "-") -> Key:
    return Key(f"deliveries#{webhook_id}", delivery_id)


def find(organisation_id: int, webhook_id: int) -> Webhook | None:
    return webhooks.get(Key(f"webhooks#{organisation_id}", str(webhook_id)))


def of_organisation(organisation_id: int) -> list[Webhook]:
    return list(webhooks.query(f"webhooks#{organisation_id}"))


def creation_of_line(webhook: Webhook) -> Write:
    return lines.put(Line(webhook_id=webhook.id, organisation_id=webhook.organisation_id))


def deletion_of(webhook: Webhook) -> list[Write]:
    """Its deliveries expire by themselves."""
    return [webhooks.delete(webhook), lines.remove(_line_key(webhook.id))]


def find_line(webhook_id: int) -> Line | None:
    return lines.get(_line_key(webhook_id))


def find_delivery(webhook_id: int, delivery_id: str) -> Delivery | None:
    delivery = deliveries.get(_delivery_key(webhook_id, delivery_id))
    return delivery if delivery and clock.now() < delivery.expires_at else None


def newest_deliveries(webhook_id: int, after: str | None, expect: int) -> Iterator[Delivery]:
    return deliveries.query(_delivery_key(webhook_id).partition, after=after, descending=True, expect=expect)


def next_due(webhook_id: int, count: int) -> list[Due]:
    """The soonest, whether or not their time has come."""
    return list(islice(_outbox.query(f"outbox#{webhook_id}", expect=count), count))


def saving(before: Delivery | None, after: Delivery) -> list[Write]:
    """Their transaction is `Stale` if the delivery has changed, or a new one is there already."""
    old, new = _due_of(before), _due_of(after)
    is_moved = old and not (new and _outbox.key(old) == _outbox.key(new))
    return [
        deliveries.put(after),
        *([removal_of(old)] if old and is_moved else []),
        *([_outbox.overwrite(new)] if new else []),
    ]


def removal_of(due: Due) -> Write:
    return _outbox.remove(_outbox.key(due))


def call_of(webhook: Webhook) -> CallWebhook:
    return CallWebhook(ids.new_token(), webhook.organisation_id, webhook.id)


def waking(webhook: Webhook) -> Write:
    return jobs.schedule(call_of(webhook))


def _due_of(delivery: Delivery | None) -> Due | None:
    if delivery is None or delivery.due_at is None:
        return None
    return Due(
        webhook_id=delivery.webhook_id,
        organisation_id=delivery.organisation_id,
        delivery_id=delivery.id,
        at=delivery.due_at,
        expires_at=delivery.expires_at,
    )
