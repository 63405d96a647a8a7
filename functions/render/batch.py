"""What the messages of one invocation share."""

import json
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from typing import Any
from urllib.parse import unquote_plus

from aws_lambda_powertools.utilities.typing import LambdaContext

from safelight.model.brands import Brand
from safelight.model.photos import Photo
from safelight.stores import incoming
from safelight.stores.incoming import Arrival
from safelight.usecases.brands.marking import brand_for


class Batch:
    def __init__(
        self, records: list[dict[str, Any]], context: LambdaContext | None = None, *, of_chunks: bool = False
    ) -> None:
        """With `of_chunks`, one message stands for several photos."""
        deliveries = [int(each.get("attributes", {}).get("ApproximateReceiveCount", 1)) for each in records]
        self.is_shared = len(records) > (0 if of_chunks else 1)
        self.is_suspect = self.is_shared and max(deliveries) > 1
        """One of these may have crashed the function before, and must not take the others along again."""
        self._context = context
        self._turns = {key: threading.Lock() for record in records for key in _keys_of(record)}
        self._listed: dict[str, list[Arrival]] | None = None if len(self._turns) > 1 else {}
        self._listing = threading.Lock()
        self._brand_for, self._branding = cache(brand_for), threading.Lock()

    def seconds_left(self) -> float:
        return self._context.get_remaining_time_in_millis() / 1000 if self._context else float("inf")

    def brand_of(self, photo: Photo) -> Brand:
        """One reading serves the batch. A photo looks again once it is ready."""
        with self._branding:
            return self._brand_for(photo.organisation_id, photo.group_id)

    @contextmanager
    def uploads_to(self, key: str) -> Iterator[list[Arrival]]:
        """One listing serves the batch, as it costs as much as a PUT. Messages for one key take turns."""
        with self._turns.get(key, threading.Lock()):
            with self._listing:
                if self._listed is None:
                    self._listed = incoming.uploads_to_several(self._turns)
            listed = self._listed.pop(key, None)
            yield incoming.uploads_to(key) if listed is None else listed


_current: ContextVar[Batch | None] = ContextVar("batch", default=None)


def current() -> Batch:
    return _current.get() or Batch([])


@contextmanager
def delivered(event: dict[str, Any], context: LambdaContext, *, of_chunks: bool = False) -> Iterator[None]:
    token = _current.set(Batch(event.get("Records", []), context, of_chunks=of_chunks))
    try:
        yield
    finally:
        _current.reset(token)


def keys_in(notification: dict[str, Any]) -> list[str]:
    """S3's test event has none."""
    return [unquote_plus(record["s3"]["object"]["key"]) for record in notification.get("Records", [])]


def _keys_of(record: dict[str, Any]) -> list[str]:
    with suppress(ValueError, LookupError, TypeError, AttributeError):  # It fails alone, in its turn.
        return keys_in(json.loads(record["body"]))
    return []
