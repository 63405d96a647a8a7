"""`Idempotency-Key`: a request sent again gets the first answer, and creates nothing more.

A success is answered from storage. After a failure the route runs again, and `once` shows each of its
creates what the earlier try made.
"""

import hashlib
import json
import math
import secrets
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from aws_lambda_powertools.utilities.typing import LambdaContext
from botocore.exceptions import BotoCoreError, ClientError

from safelight.foundation import clock, once
from safelight.foundation.errors import Conflict, Invalid, Refusal, TooMany, Unavailable
from safelight.foundation.storage import Stale, commit, retry_when_stale
from safelight.foundation.telemetry import logger
from safelight.stores import keyed_requests as store
from safelight.stores.keyed_requests import KeyedRequest
from safelight.web.request import Request

Answer = dict[str, Any]

# As long as the upload URLs in an answer last.
KEEP_SECONDS = clock.HOUR
# A customer whose answer was lost has no other way to their pass, and may be offline for days.
KEEP_PUBLIC_SECRET_SECONDS = 30 * clock.DAY
# Nothing but the key tells the public's callers apart.
_SHORTEST_PUBLIC_KEY = 16
# A row holds 400 KB, in which the answer is escaped once more.
_LONGEST_ANSWER = 190_000
# These bound what one address can have stored. The pages key every POST, and guests share a Wi-Fi.
_LONGEST_PUBLIC_ANSWER = 16_000
PUBLIC_KEYS_AN_HOUR = 5_000


class StillRunning(Conflict):
    reason = "still_running"


def answer_once(
    request: Request,
    body: str,
    context: LambdaContext,
    answer: Callable[[], Answer],
    *,
    is_secret: bool = False,
) -> Answer:
    """An answer that `is_secret` is never stored: the route runs again, and works the secret out again."""
    key = request.headers["idempotency-key"]
    if request.caller.identity is None and len(key) < _SHORTEST_PUBLIC_KEY:
        raise Invalid(f"Without a credential, an Idempotency-Key needs {_SHORTEST_PUBLIC_KEY} characters")
    running_until = clock.now() + context.get_remaining_time_in_millis() / 1000
    keep = KEEP_PUBLIC_SECRET_SECONDS if is_secret and request.caller.identity is None else KEEP_SECONDS
    held, is_first = _begin(request, store.digest_of(_fingerprint(request, body)), running_until, keep)
    if held.answer:
        remembered: Answer = json.loads(held.answer)
        return remembered
    seed = json.dumps([held.salt, key, request.secret]).encode()
    this = once.Try(partition=held.receipts, expires_at=held.expires_at, is_first=is_first, seed=seed)
    try:
        with once.trying(this):
            answered = answer()
    except Exception as error:
        _end(held, frees_key=is_first and isinstance(error, Refusal) and error.status < 500)
        if isinstance(error, Stale):
            raise Unavailable("An earlier try of this request has just taken effect. Try again") from error
        raise
    text = json.dumps(answered)
    longest = _LONGEST_ANSWER if request.caller.identity else _LONGEST_PUBLIC_ANSWER
    _end(held if is_secret or len(text) > longest else replace(held, answer=text))
    return answered


@retry_when_stale
def _begin(request: Request, content: str, running_until: float, keep: int) -> tuple[KeyedRequest, bool]:
    """The request with its answer, or else marked as running. Also whether this is its first try."""
    caller, what = request.caller, [request.method, request.path, request.headers["idempotency-key"]]
    name = store.digest_of([caller.identity, *what])
    stored = store.find(name)
    earlier = stored or store.find_in_first_format([caller.first_identity, *what])
    if earlier and not _still_counts(earlier, content):
        earlier = None
    if earlier and earlier.answer:
        return earlier, False
    fresh = KeyedRequest(
        name=name,
        content=content,
        salt=secrets.token_hex(16),
        organisation_id=caller.organisation_id,
        expires_at=clock.now() + keep,
        revision=stored.revision if stored else "",
    )
    resumed = earlier if earlier is stored else None
    if resumed is None and caller.identity is None:
        _count_public_key(request.source_ip)
    put = store.requests.put(replace(resumed or fresh, running_until=running_until))
    try:
        commit(put)
    except (BotoCoreError, ClientError):
        _end(put.record)  # It may have been written all the same, and would keep the next try waiting.
        raise
    return put.record, resumed is None


def _count_public_key(address: str) -> None:
    now = clock.now()
    until = int(now // clock.HOUR + 1) * clock.HOUR
    if store.count_key_from(address, until) > PUBLIC_KEYS_AN_HOUR:
        message = f"Without a credential, a network gets {PUBLIC_KEYS_AN_HOUR:,} Idempotency-Keys an hour"
        raise TooMany(message, math.ceil(until - now))


def _still_counts(earlier: KeyedRequest, content: str) -> bool:
    """Raises if it stands in this request's way. One that did nothing leaves its key free for another."""
    if earlier.expires_at <= clock.now():
        return False
    is_running = clock.now() < earlier.running_until
    if earlier.content != content:
        if earlier.answer or is_running or once.has_receipts(earlier.receipts):
            raise Conflict("This Idempotency-Key was already used for a different request")
        return False
    if is_running:
        raise StillRunning("A request with this Idempotency-Key is still running. Try again shortly")
    return True


def _end(held: KeyedRequest, *, frees_key: bool = False) -> None:
    ended = replace(held, running_until=0)
    try:
        commit(store.requests.delete(held) if frees_key else store.requests.put(ended))
    except Stale:
        pass  # Another try has taken over.
    except (BotoCoreError, ClientError, Unavailable):
        logger.exception("The end of a request could not be stored. Its next try may have to wait")


def _fingerprint(request: Request, body: str) -> str:
    digest = hashlib.sha256(json.dumps([body, sorted(request.query.items())]).encode())
    for _, file in sorted(request.files.items()):
        digest.update(file.content)
    return digest.hexdigest()
