"""Errors as RFC 9457 has them, each with a `code` that never changes."""

from http import HTTPStatus
from typing import Self

from pydantic import Field

from safelight.foundation.errors import Invalid, Refusal
from safelight.model.accounts import CapReached
from safelight.web import Outgoing


class InvalidCursor(Invalid):
    def __init__(self) -> None:
        super().__init__("cursor: this is not one that the same request was given. Start again without it")


_CODES = {
    400: "invalid_request",
    401: "unauthenticated",
    403: "forbidden",
    404: "not_found",
    405: "method_not_allowed",
    409: "conflict",
    410: "cursor_expired",
    412: "precondition_failed",
    413: "too_large",
    429: "too_many_requests",
    500: "internal_error",
    503: "unavailable",
}
_FINER_CODES: dict[type[Refusal], str] = {InvalidCursor: "invalid_cursor", CapReached: "cap_reached"}


class Problem(Outgoing):
    type: str
    title: str
    status: int
    code: str = Field(
        description=", ".join(f"`{code}` ({status})" for status, code in _CODES.items())
        + ". A 400 may instead have "
        + " or ".join(f"`{code}`" for code in _FINER_CODES.values())
    )
    detail: str = Field(description="The cause, for a person to read")

    @classmethod
    def of(cls, refusal: Refusal) -> Self:
        status = refusal.status
        code = _FINER_CODES.get(type(refusal)) or _CODES[status]
        return cls(
            type="about:blank",
            title=HTTPStatus(status).phrase,
            status=status,
            code=code,
            detail=refusal.message,
        )
