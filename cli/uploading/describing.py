"""Tells the server what photos' sidecars say."""

import json
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from http import HTTPStatus
from typing import Any

from safelight.foundation import limits
from safelight_functions.v2.sidecars import as_item

from .client import ApiError, Client
from .outcome import Outcome
from .reading import Bar, File
from .sidecars import Sidecars

_AT_ONCE = 100
_MOST_BYTES = limits.BODY_BYTES // 2
_NOT_ALLOWED = (HTTPStatus.FORBIDDEN, HTTPStatus.NOT_FOUND)

_Batch = dict[File, dict[str, Any]]


class Describer:
    def __init__(self, client: Client, sidecars: Sidecars, outcome: Outcome) -> None:
        self._client, self._sidecars, self._outcome = client, sidecars, outcome

    def describe(self, photo_ids: Mapping[File, str]) -> None:
        """A photo whose sidecar fails is sent all the same, as the next run applies it."""
        for batch in self._batches(photo_ids):
            self._send(batch)

    def describe_many(self, photo_ids: Mapping[File, str], parallel: int, bar: Bar) -> None:
        """For photos that are there already, whose sidecars may have changed or turned up since."""
        pairs = [pair for pair in photo_ids.items() if self._sidecars.has_any(pair[0].paths)]
        shares = [dict(pairs[start : start + _AT_ONCE]) for start in range(0, len(pairs), _AT_ONCE)]
        advance = bar("Sidecars", len(shares))
        with ThreadPoolExecutor(parallel) as pool:
            for _ in pool.map(self.describe, shares):
                advance(1)

    def _batches(self, photo_ids: Mapping[File, str]) -> Iterator[_Batch]:
        batch: _Batch = {}
        size = 0
        for file, photo_id in photo_ids.items():
            if sidecar := self._sidecars.said_of(file.paths):
                batch[file] = as_item(photo_id, sidecar)
                size += len(json.dumps(batch[file]))
            if len(batch) == _AT_ONCE or size > _MOST_BYTES:
                yield batch
                batch, size = {}, 0
        if batch:
            yield batch

    def _send(self, batch: _Batch) -> None:
        try:
            results = self._client.call("POST", "/v2/photos/sidecars", {"items": [*batch.values()]})["items"]
        except ApiError as error:
            if error.status == HTTPStatus.BAD_REQUEST and len(batch) > 1:
                for file, item in batch.items():
                    self._send({file: item})
                return
            results = [{"status": error.status, "error": {"detail": str(error)}}] * len(batch)
        for file, result in zip(batch, results, strict=True):
            if result["status"] in _NOT_ALLOWED:
                self._outcome.not_described[file.path] = result["error"]["detail"]
            elif result["status"] != HTTPStatus.OK:
                reason = f"its sidecar was not taken: {result['error']['detail']}"
                self._outcome.failures[file.path] = reason
            elif result["changed"]:
                self._outcome.described.append(file.path)
