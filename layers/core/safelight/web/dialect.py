"""How one API differs from the others before any of its routes is reached."""

from collections.abc import Callable, Mapping
from dataclasses import field
from typing import Any, NamedTuple, Protocol, Self

from safelight.foundation.declaration import Function
from safelight.foundation.errors import Refusal, TooLarge
from safelight.foundation.immutable import immutable
from safelight.web import parameters
from safelight.web.request import Request
from safelight.web.router import Route


class ErrorShape(Protocol):
    @classmethod
    def of(cls, refusal: Refusal) -> Self: ...

    def model_dump_json(self) -> str: ...


class Manners(NamedTuple):
    """Middlewares for an API that follows no vendor, in place of the usual reading and serialising."""

    reading: Callable[[Route], Any]
    answering: Callable[[Route], Any]


@immutable
class Dialect:
    error: type[ErrorShape]
    secret_in: Callable[[Request], str | None] = Request.bearer
    statuses: Mapping[type[Refusal], int] = field(default_factory=dict, hash=False)
    """The refusals that this API answers with another status than their own."""
    prepare: Callable[[Request, parameters.Event], None] = lambda request, event: None
    """Brings a vendor's other ways to spell a method, a path or a query to the usual one."""
    hands_to: Callable[[Request], Function | None] = lambda request: None
    """For a path that two APIs share: the function that answers this request instead."""
    apps_may_write: bool = True
    image_too_large: Callable[[str], Refusal] = TooLarge
    error_type: str = "application/json"
    manners: Manners | None = None
