"""The error shape and date format of Hail's API, which Safelight's own routes share."""

from datetime import UTC, datetime
from typing import Self

from safelight.foundation.errors import Refusal
from safelight.web.dialect import Dialect
from safelight.web.wire import Outgoing


class ErrorDetail(Outgoing):
    message: str
    error_code: int | None = None


class PlainError(Outgoing):
    error: ErrorDetail

    @classmethod
    def of(cls, refusal: Refusal) -> Self:
        return cls(error=ErrorDetail(message=refusal.message))


PLAIN = Dialect(PlainError)


def plain_date(moment: float) -> str:
    return datetime.fromtimestamp(moment, UTC).strftime("%Y-%m-%d %H:%M:%S")
