"""The request being answered."""

import hmac
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, Self
from urllib.parse import parse_qs

from safelight.access import PUBLIC, Caller
from safelight.foundation.declaration import (
    API_PREFIX,
    BASE_URL_VARIABLE,
    CDN_KEY_HEADER,
    CDN_KEY_VARIABLE,
    ROUTED_PREFIX,
)
from safelight.foundation.errors import Unauthenticated
from safelight.foundation.multipart import FormPart
from safelight.web.long_image import LongImage

_HOST = re.compile(r"[A-Za-z0-9.-]+(:[0-9]+)?|\[[0-9A-Fa-f:]+\](:[0-9]+)?")
_current: ContextVar["Request"] = ContextVar("request")


@dataclass
class Request:
    method: str
    path: str
    """Without `/api` before it or a slash after it."""
    headers: Mapping[str, str]
    query: Mapping[str, str]
    """Parameters left blank are left out."""
    base_url: str
    source_ip: str
    """The caller can't choose it, so limits may go by it."""
    caller: Caller = PUBLIC
    files: dict[str, FormPart] = field(default_factory=dict)
    raw_query: str = field(default="", repr=False)
    body: bytes = field(default=b"", repr=False)
    """As it was sent, for checking a signature."""
    secret: str | None = field(default=None, repr=False)
    """The credential that the caller showed."""
    long_image: LongImage | None = field(default=None, repr=False)

    @classmethod
    def of(cls, event: Mapping[str, Any]) -> Self:
        context, headers = event["requestContext"], event.get("headers") or {}
        path = path_sent(event).rstrip("/")
        raw_query = event.get("rawQueryString", "")
        return cls(
            method=context["http"]["method"].upper(),
            path=(path.removeprefix(API_PREFIX) if path.startswith(API_PREFIX + "/") else path) or "/",
            headers=headers,
            query=read_query(raw_query),
            raw_query=raw_query,
            base_url=os.environ.get(BASE_URL_VARIABLE) or _base_url(headers, context["domainName"]),
            source_ip=headers.get("x-viewer-address", "")
            if _is_from_cdn(headers)
            else context["http"]["sourceIp"],
        )

    def bearer(self, header: str = "authorization") -> str | None:
        value = self.headers.get(header, "").strip()
        if not value:
            return None
        scheme, _, secret = value.partition(" ")
        if scheme.lower() != "bearer" or not secret.strip():
            raise Unauthenticated(f"The {header} header must read `Bearer <token>`")
        return secret.strip()

    @contextmanager
    def being_answered(self) -> Iterator[None]:
        token = _current.set(self)
        try:
            yield
        finally:
            _current.reset(token)


def request() -> Request:
    return _current.get()


def caller() -> Caller:
    return request().caller


def url_for(path: str) -> str:
    return request().base_url + path


def path_sent(event: Mapping[str, Any]) -> str:
    """Without the function's name, which the CDN puts first."""
    path: str = event["rawPath"]
    return (
        "/" + path.removeprefix(ROUTED_PREFIX).partition("/")[2] if path.startswith(ROUTED_PREFIX) else path
    )


def read_query(raw: str) -> dict[str, str]:
    """Read here, as the gateway's own reading is not documented to take `+` for a space."""
    joined = {name: ",".join(values).strip() for name, values in parse_qs(raw).items()}
    return {name: value for name, value in joined.items() if value}


def _is_from_cdn(headers: Mapping[str, str]) -> bool:
    """The gateway can be called directly too, with any header."""
    key, shown = os.environ.get(CDN_KEY_VARIABLE, ""), headers.get(CDN_KEY_HEADER, "")
    return bool(key) and hmac.compare_digest(key.encode(), shown.encode(errors="replace"))


def _base_url(headers: Mapping[str, str], domain: str) -> str:
    # The CDN names itself in a header, as its domain in our environment would be a dependency cycle.
    # Nothing stores or caches these URLs, so a caller who forges the header misleads only themselves.
    host = headers.get("x-forwarded-host", "")
    scheme = "http" if headers.get("x-forwarded-proto") == "http" else "https"
    return f"{scheme}://{host if _HOST.fullmatch(host) else domain}"
