"""Lists are bare arrays, so one that had to be cut short says so in its headers."""

import json
from collections.abc import Iterable
from itertools import islice
from typing import Self, TypeVar
from urllib.parse import urlencode

from pydantic import Field, model_validator

from safelight.web import Incoming, Outgoing, Response, request, url_for

T = TypeVar("T", bound=Outgoing)

MOST_ITEMS = 2500
# Of Lambda's 6 MB, counted as Lambda does: with the body escaped as a JSON string.
MOST_BYTES = 5_500_000


class Window(Incoming):
    limit: int | None = Field(
        default=None,
        ge=1,
        le=10**12,
        description="One answer holds at most 2,500 items and 5.5 MB. A list that was cut has the header "
        "`X-Truncated: true`, and a `Link` header whose `next` URL gives the rest.",
    )
    offset: int | None = Field(default=None, ge=0, le=10**12, description="It needs `limit`.")

    @model_validator(mode="after")
    def _offset_needs_limit(self) -> Self:
        if self.offset is not None and self.limit is None:
            raise ValueError("offset can only be given with limit")
        return self

    @property
    def skipped(self) -> int:
        return self.offset or 0

    @property
    def size(self) -> int:
        """How many to read: one more than fits, if the list may have to be cut."""
        return min(self.limit or MOST_ITEMS + 1, MOST_ITEMS + 1)

    def answer(self, items: Iterable[T]) -> Response[list[T]]:
        """`items` are those that follow the `skipped`."""
        kept: list[T] = []
        room, headers = MOST_BYTES, {}
        for item in islice(items, self.size):
            room -= len(json.dumps(json.dumps(item.model_dump(mode="json"))))
            if room < 0 or len(kept) == MOST_ITEMS:
                headers = {"X-Truncated": "true", "Link": f'<{self._url_after(len(kept))}>; rel="next"'}
                break
            kept.append(item)
        return Response(200, "application/json", kept, headers)

    def _url_after(self, count: int) -> str:
        query = {
            name: value for name, value in request().query.items() if name.lower() not in Window.model_fields
        }
        rest = {"limit": self.limit - count if self.limit else 10**6, "offset": self.skipped + count}
        return url_for(f"{request().path}?{urlencode(query | rest)}")
