"""500px's spelling: `{"status": 404, "error": "…"}`, pages counted from 1, and OAuth 1.0a."""

from datetime import UTC, datetime
from enum import IntEnum
from typing import Annotated, Self

from pydantic import AfterValidator, Field

from safelight.foundation.errors import Refusal
from safelight.web import Dialect, Incoming, Outgoing, Request, parameters, request
from safelight.web.oauth1 import is_oauth1, oauth1_parameters

_LARGEST_PAGE = 100
_NOT_OF_THE_BODY = ("oauth_", "consumer_key", "_method")


class KindNumber(IntEnum):
    GENERAL = 0
    LIGHTBOX = 1
    PORTFOLIO = 3
    PROFILE = 4
    FAVOURITES = 5


class Failure(Outgoing):
    status: int
    error: str

    @classmethod
    def of(cls, refusal: Refusal) -> Self:
        return cls(status=refusal.status, error=refusal.message)


class Success(Outgoing):
    status: int = 200
    message: str


class Paging(Incoming):
    page: int = Field(default=1, ge=1, lt=2**53)
    rpp: Annotated[int, Field(ge=1), AfterValidator(lambda asked: min(asked, _LARGEST_PAGE))] = Field(
        default=20, description="How many a page holds. More than 100 counts as 100."
    )

    @property
    def offset(self) -> int:
        return (self.page - 1) * self.rpp

    def pages_for(self, total: int) -> int:
        return -(-total // self.rpp)


class Paged(Outgoing):
    current_page: int
    total_pages: int
    total_items: int


def timestamp(moment: float) -> str:
    return datetime.fromtimestamp(moment, UTC).isoformat(timespec="seconds")


def speaks_500px() -> bool:
    """A client that signs in as 500px's do gets 500px's defaults, where ours differ."""
    return is_oauth1(request())


def _secret_in(request: Request) -> str | None:
    return oauth1_parameters(request).get("oauth_token") if is_oauth1(request) else request.bearer()


def _prepare(request: Request, event: parameters.Event) -> None:
    """Rails reads a form whatever the method, and lets a POST stand for a PUT or a DELETE."""
    fields = parameters.form_of(event, request)
    if request.method in ("POST", "PUT"):
        fields = [(name, value) for name, value in fields if name.startswith(_NOT_OF_THE_BODY)]
    parameters.add_to_query(request, fields)
    if request.method == "POST" and (meant := request.query.get("_method", "").upper()) in ("PUT", "DELETE"):
        request.method = meant


FIVE_HUNDRED_PX = Dialect(Failure, _secret_in, prepare=_prepare)
