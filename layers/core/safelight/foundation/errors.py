"""Refusals: errors that carry their HTTP status and a message that is safe to show."""

from typing import TypeVar

T = TypeVar("T")


class Refusal(Exception):
    status = 500
    reason = ""
    """Names a kind within a status, which `jobs.run_now` then raises as itself."""
    challenge = "Bearer"
    """How to sign in, which a 401 must say."""

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.message = message


class Invalid(Refusal):
    status = 400


class Unauthenticated(Refusal):
    status = 401


class Forbidden(Refusal):
    status = 403


class NotFound(Refusal):
    status = 404


class PartIsOff(NotFound):
    """A job that meets this stays stored, and runs once the part is on again."""

    def __init__(self, part: str) -> None:
        super().__init__(f"This deployment was made without the part `{part}`")


class MethodNotAllowed(Refusal):
    status = 405


class Conflict(Refusal):
    status = 409


class Gone(Refusal):
    status = 410


class PreconditionFailed(Refusal):
    status = 412


class TooLarge(Refusal):
    status = 413


class TooMany(Refusal):
    status = 429

    def __init__(self, message: str, retry_after_seconds: int = 60) -> None:
        super().__init__(message)
        self.retry_after_seconds = retry_after_seconds


class Unavailable(Refusal):
    """A passing fault: the same request may work if it is sent again."""

    status = 503


def found(value: T | None, what: str) -> T:
    if value is None:
        raise NotFound(f"{what} not found")
    return value
