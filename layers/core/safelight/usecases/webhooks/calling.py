"""Sends what is due to one endpoint.

A job takes the endpoint's line first, and one that finds it taken ends at once. So however much waits for an
endpoint that hangs, it holds one function, and no other endpoint waits for it.
"""

import json
import random
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from safelight.foundation import clock, jobs, outbound, telemetry
from safelight.foundation.declaration import FUNCTIONS, Queue
from safelight.foundation.parallel import map_parallel
from safelight.foundation.storage import Stale, commit, retry_when_stale
from safelight.model.audit import SYSTEM
from safelight.model.webhooks import (
    DEAD_SECONDS,
    PAUSES,
    Attempt,
    CallWebhook,
    Delivery,
    Line,
    Timer,
    Webhook,
)
from safelight.stores import audit
from safelight.stores import webhooks as store

ANSWER_SECONDS = 15
_AT_ONCE = 10
# After this no round begins, so that the last one ends within the function's time.
_TURN_SECONDS = 45
_REST_SECONDS = clock.MINUTE
_LONGEST_RETRY_AFTER = clock.HOUR
_KEPT_ATTEMPTS = 20
_GONE = 410
_OVERLOADED = (429, 502, 504)


class _Outcome(NamedTuple):
    attempt: Attempt
    is_overloaded: bool = False
    retry_after: int = 0


def call_webhook(job: CallWebhook) -> None:
    if (line := _take_line(job)) is None:
        return
    end = time.monotonic() + _TURN_SECONDS
    try:
        while time.monotonic() < end and (after := _round(job, line)):
            line = after
    finally:
        _free_line(job)
    _set_timer(job)


@retry_when_stale
def _take_line(job: CallWebhook) -> Line | None:
    """If its holder dies, that job's message comes again and takes it over."""
    line, now = store.find_line(job.webhook_id), clock.now()
    if line is None:
        return None
    timer = None if line.timer and line.timer.job_id == job.id else line.timer
    if now < line.taken_until and line.job_id != job.id:
        if timer != line.timer:  # The holder would count on this timer, which is spent.
            store.lines.save(replace(line, timer=None))
        return None
    until = now + FUNCTIONS[Queue.WEBHOOKS].timeout_seconds
    return store.lines.save(replace(line, job_id=job.id, taken_until=until, timer=timer))


@retry_when_stale
def _free_line(job: CallWebhook) -> None:
    if (line := store.find_line(job.webhook_id)) and line.job_id == job.id:
        store.lines.save(replace(line, job_id="", taken_until=0))


@retry_when_stale
def _set_timer(job: CallWebhook) -> None:
    """The line is free by now, so a delivery is either seen here, or its own job finds the line free."""
    line, webhook = store.find_line(job.webhook_id), store.find(job.organisation_id, job.webhook_id)
    if not (line and webhook and webhook.is_on and (soonest := store.next_due(webhook.id, 1))):
        return
    at = max(soonest[0].at, _rests_until(line, webhook))
    if not (line.timer and clock.now() < line.timer.at <= at):
        call = store.call_of(webhook)
        store.lines.save(replace(line, timer=Timer(call.id, at)), jobs.timer(call, max(at - clock.now(), 0)))


def _rests_until(line: Line, webhook: Webhook) -> float:
    return line.rests_until if line.failing_since_for(webhook) else 0


def _round(job: CallWebhook, line: Line) -> Line | None:
    """Makes a few attempts side by side. None if there is no more to do for now."""
    webhook = store.find(job.organisation_id, job.webhook_id)
    if webhook is None or not webhook.is_on or clock.now() < _rests_until(line, webhook):
        return None
    due = [each for each in store.next_due(webhook.id, _AT_ONCE) if each.at <= clock.now()]
    outcomes = [each for each in map_parallel(lambda each: _deliver(webhook, each), due) if each]
    if not outcomes:
        return line if due else None
    return _note_health(webhook, outcomes)


def _deliver(webhook: Webhook, due: store.Due) -> _Outcome | None:
    delivery = store.find_delivery(webhook.id, due.delivery_id)
    if delivery is None or delivery.due_at != due.at:
        commit(store.removal_of(due))
        return None
    outcome = _attempt(webhook, delivery)
    with suppress(Stale):  # An admin has sent it again meanwhile.
        commit(*store.saving(delivery, _after(delivery, outcome)))
    return outcome


def _attempt(webhook: Webhook, delivery: Delivery) -> _Outcome:
    body, at = json.dumps(delivery.payload, separators=(",", ":")).encode(), clock.now()
    headers = webhook.headers_for(delivery.message_id, body)
    try:
        reply = outbound.call(
            "POST", webhook.url, headers=headers, body=body, seconds=ANSWER_SECONDS, most_bytes=0
        )
    except outbound.CallFailed as failure:
        return _Outcome(Attempt(at, None, str(failure)), is_overloaded=isinstance(failure, outbound.TimedOut))
    if 200 <= reply.status < 300:
        return _Outcome(Attempt(at, reply.status, None))
    error = f"it answered {reply.status}" + (
        ", and no redirect is followed" if reply.status // 100 == 3 else ""
    )
    wait = reply.headers.get("retry-after", "").strip()
    retry_after = min(int(wait[:9]), _LONGEST_RETRY_AFTER) if wait.isascii() and wait.isdigit() else 0
    return _Outcome(Attempt(at, reply.status, error), reply.status in _OVERLOADED, retry_after)


def _after(delivery: Delivery, outcome: _Outcome) -> Delivery:
    tried = replace(delivery, attempts=(*delivery.attempts, outcome.attempt)[-_KEPT_ATTEMPTS:], due_at=None)
    if outcome.attempt.error is None:
        return replace(tried, failures=0)
    failed = replace(tried, failures=delivery.failures + 1)
    if delivery.failures >= len(PAUSES):
        return failed
    # Spread out, so that what failed together does not come back together.
    pause = max(PAUSES[delivery.failures] * random.uniform(1, 1.1), outcome.retry_after)
    return replace(failed, due_at=clock.now() + pause)


@retry_when_stale
def _note_health(webhook: Webhook, outcomes: Sequence[_Outcome]) -> Line | None:
    if (line := store.find_line(webhook.id)) is None:
        return None
    attempts, now = [each.attempt for each in outcomes], clock.now()
    has_failed = all(each.error for each in attempts)
    since = (line.failing_since_for(webhook) or min(each.at for each in attempts)) if has_failed else None
    if any(each.status == _GONE for each in attempts):
        _switch_off(webhook, "It answered 410 Gone")
    elif since and now - since >= DEAD_SECONDS:
        _switch_off(webhook, f"Every attempt failed for three days. At the last, {attempts[-1].error}")
    is_swamped = len(outcomes) == _AT_ONCE and all(each.is_overloaded for each in outcomes)
    noted = replace(line, failing_since=since, rests_until=now + _REST_SECONDS if is_swamped else 0)
    return line if noted == line else store.lines.save(noted)


def _switch_off(webhook: Webhook, reason: str) -> None:
    with suppress(Stale):  # An admin has changed it meanwhile, perhaps to mend it.
        noted = audit.record(SYSTEM, webhook.organisation_id, "webhook.disabled", webhook.id)
        store.webhooks.save(webhook.switched_off(reason), noted)
        telemetry.logger.warning("A webhook was switched off", webhook_id=webhook.id, reason=reason)
