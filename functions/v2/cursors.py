"""Cursors are signed, so one that comes back is known to be ours, and of the same request."""

import base64
import json
import re
from typing import Any

from safelight.foundation import signing
from safelight.web import caller, request

from .problems import InvalidCursor
from .wire import Paging

_CURSOR = re.compile(r"([\w-]{1,2000})\.([\w-]{24})", re.ASCII)


def sealed(value: Any, purpose: str) -> str:
    text = json.dumps(value, separators=(",", ":"), ensure_ascii=False)
    payload = base64.urlsafe_b64encode(text.encode()).decode().rstrip("=")
    return f"{payload}.{signing.sign(_message(payload, purpose))}"


def opened(cursor: str, purpose: str) -> Any:
    parts = _CURSOR.fullmatch(cursor)
    if parts is None or not signing.is_signed(_message(parts[1], purpose), parts[2]):
        raise InvalidCursor
    return json.loads(base64.urlsafe_b64decode(parts[1] + "=="))


def start_of(query: Paging) -> str | None:
    return str(opened(query.cursor, _purpose_of(query))) if query.cursor else None


def next_of(query: Paging, after: str | None) -> str | None:
    return None if after is None else sealed(after, _purpose_of(query))


def _purpose_of(query: Paging) -> str:
    chosen = query.model_dump_json(exclude={"limit", "cursor", "fields"}, exclude_defaults=True)
    return f"{caller().user_id or caller().organisation_id} {request().path} {chosen}"


def _message(payload: str, purpose: str) -> str:
    return f"cursor:{payload}:{purpose}"
