"""An admin's webhooks, and their deliveries."""

import base64
import hashlib
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from safelight.access import Caller, Permission
from safelight.foundation import clock, ids, once, outbound
from safelight.foundation.errors import Conflict, Invalid, found
from safelight.foundation.immutable import immutable
from safelight.foundation.paging import Page
from safelight.foundation.parallel import map_parallel
from safelight.foundation.storage import Write, commit, retry_when_stale
from safelight.model.events import EventType, Facts
from safelight.model.webhooks import KEPT_SECONDS, SECRET_PREFIX, TEST_TYPE, Delivery, DeliveryState, Webhook
from safelight.stores import audit
from safelight.stores import webhooks as store
from safelight.usecases.webhooks.announcing import new_delivery

MOST_WEBHOOKS = 20
# After reading this many deliveries, a page ends short.
_MOST_READ = 5_000


class Endpoint(NamedTuple):
    webhook: Webhook
    failing_since: float | None = None


@immutable(kw_only=True)
class Changes:
    """What is None stays as it is."""

    url: str | None = None
    events: tuple[EventType, ...] | None = None
    description: str | None = None
    enabled: bool | None = None


@retry_when_stale
def create(caller: Caller, url: str, events: tuple[EventType, ...], description: str) -> Webhook:
    organisation_id = caller.require(Permission.WEBHOOK_MANAGE)
    if made := _recall():
        return made
    _check(url)
    if len(store.of_organisation(organisation_id)) >= MOST_WEBHOOKS:
        raise Invalid(f"An organisation has at most {MOST_WEBHOOKS} webhooks. Delete one first")
    webhook_id, now = ids.new_id(), clock.now()
    webhook = Webhook(
        id=webhook_id,
        organisation_id=organisation_id,
        url=url,
        events=events,
        description=description,
        secret=_secret_for(webhook_id),
        created_at=now,
        fresh_since=now,
    )
    writes = (store.creation_of_line(webhook), *once.receipt(store.webhooks, webhook))
    return store.webhooks.save(webhook, _noting(caller, webhook, "created"), *writes)


def list_all(caller: Caller) -> list[Endpoint]:
    webhooks = store.of_organisation(caller.require(Permission.WEBHOOK_MANAGE))
    return map_parallel(with_health, sorted(webhooks, key=lambda each: (each.created_at, each.id)))


def get(caller: Caller, webhook_id: int) -> Webhook:
    return found(store.find(caller.require(Permission.WEBHOOK_MANAGE), webhook_id), "Webhook")


def with_health(webhook: Webhook) -> Endpoint:
    line = store.find_line(webhook.id)
    return Endpoint(webhook, line.failing_since_for(webhook) if line else None)


@retry_when_stale
def change(caller: Caller, webhook_id: int, changes: Changes) -> Webhook:
    before = get(caller, webhook_id)
    given = {name: value for name, value in vars(changes).items() if value is not None and name != "enabled"}
    after = replace(before, **given)
    if after.url != before.url:
        _check(after.url)
    if changes.enabled is not None:
        switched_on = replace(after, off_reason=None, off_at=None)
        after = switched_on if changes.enabled else after.switched_off("An admin switched it off")
    if after == before:
        return before
    action = "changed" if after.is_on == before.is_on else "enabled" if after.is_on else "disabled"
    if after.url == before.url and action != "enabled":
        return store.webhooks.save(after, _noting(caller, after, action))
    fresh = replace(after, fresh_since=clock.now())
    return store.webhooks.save(fresh, _noting(caller, after, action), store.waking(after))


@retry_when_stale
def delete(caller: Caller, webhook_id: int) -> None:
    webhook = get(caller, webhook_id)
    commit(*store.deletion_of(webhook), _noting(caller, webhook, "deleted"))


@retry_when_stale
def rotate(caller: Caller, webhook_id: int, overlap_seconds: int) -> Webhook:
    before = get(caller, webhook_id)
    if made := _recall():
        return made
    after = replace(
        before,
        secret=_secret_for(before.id),
        old_secret=before.secret if overlap_seconds else "",
        old_secret_until=clock.now() + overlap_seconds if overlap_seconds else 0,
    )
    return store.webhooks.save(after, _noting(caller, after, "rotated"), *once.receipt(store.webhooks, after))


@retry_when_stale
def send_test(caller: Caller, webhook_id: int) -> Delivery:
    webhook = _switched_on(get(caller, webhook_id))
    if made := once.recall(store.deliveries):
        return made
    data: Facts = {"id": str(webhook.id), "organisation_id": str(webhook.organisation_id)}
    delivery = new_delivery(webhook, f"msg_{ids.new_token()}{ids.new_token()}", TEST_TYPE, clock.now(), data)
    commit(*store.saving(None, delivery), store.waking(webhook), *once.receipt(store.deliveries, delivery))
    return delivery


def deliveries(
    caller: Caller, webhook_id: int, state: DeliveryState | None, after: str | None, limit: int
) -> Page[Delivery]:
    rows = store.newest_deliveries(get(caller, webhook_id).id, after, limit + 1)
    wanted: list[Delivery] = []
    for read, delivery in enumerate(islice(rows, _MOST_READ), 1):
        if state in (None, delivery.state) and clock.now() < delivery.expires_at:
            if len(wanted) == limit:
                return Page(wanted, wanted[-1].id)
            wanted.append(delivery)
        if read == _MOST_READ:
            return Page(wanted, delivery.id)
    return Page(wanted, None)


def get_delivery(webhook: Webhook, delivery_id: str) -> Delivery:
    return found(store.find_delivery(webhook.id, delivery_id), "Delivery")


@retry_when_stale
def send_again(caller: Caller, webhook_id: int, delivery_id: str) -> Delivery:
    """It is tried now, and then for three days like a new one."""
    webhook = get(caller, webhook_id)
    before, now = get_delivery(webhook, delivery_id), clock.now()
    after = replace(before, due_at=now, failures=0, expires_at=now + KEPT_SECONDS)
    commit(*store.saving(before, after), store.waking(_switched_on(webhook)))
    return after


def _check(url: str) -> None:
    try:
        outbound.check(url)
    except outbound.CallFailed as failure:
        raise Invalid(f"url: {failure}") from None


def _switched_on(webhook: Webhook) -> Webhook:
    if not webhook.is_on:
        raise Conflict("The webhook is switched off. Set `enabled` to true first")
    return webhook


def _noting(caller: Caller, webhook: Webhook, action: str) -> Write:
    return audit.record(caller.actor, webhook.organisation_id, f"webhook.{action}", webhook.id)


def _secret_for(webhook_id: int) -> str:
    # The specification asks for 24 bytes or more.
    key = hashlib.sha256(once.secret_for(webhook_id).encode()).digest()
    return SECRET_PREFIX + base64.b64encode(key).decode()


def _recall() -> Webhook | None:
    webhook = once.recall(store.webhooks)
    if webhook and webhook.secret != _secret_for(webhook.id):
        raise Conflict(
            f"This Idempotency-Key gave the webhook {webhook.id} a secret. "
            "It has been rotated since, or another credential asked for it"
        )
    return webhook
