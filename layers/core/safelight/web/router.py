"""Routes, each of which says who may call it."""

import re
from collections.abc import Callable, Sequence
from enum import Enum, auto
from functools import cached_property
from importlib import import_module
from typing import Any, Protocol, TypedDict, TypeVar, Unpack, get_args

from pydantic import BaseModel

from safelight.foundation.immutable import immutable
from safelight.model.oauth import Scope

F = TypeVar("F", bound=Callable[..., Any])


class Who(Enum):
    """The gate before a route. Its use case then asks `access` about the thing in question."""

    ANYONE = auto()
    """With a credential or without. A wrong one is still 401."""
    SIGNED_IN = auto()
    """Any credential, a pass included."""
    ACCOUNT = auto()
    """A member's token, whatever their role, or an API key."""
    STAFF = auto()
    """As `ACCOUNT`, but not the role `user`."""
    OPERATOR = auto()
    LINK_HOLDER = auto()
    """The URL is all that counts. A credential is ignored, even a wrong one."""


class Options(TypedDict, total=False):
    status: int
    returns_secret: bool
    carries_image: bool
    documented: bool
    unpaged: bool
    profile_only: bool
    moves_money: bool
    conditional: bool
    may_expire: bool
    only_reads: bool


@immutable
class Route:
    method: str
    rule: str
    answer: Callable[..., Any]
    who: Who
    status: int = 200
    returns_secret: bool = False
    """Such an answer is never stored. Under an `Idempotency-Key`, `once.secret_for` makes it again."""
    carries_image: bool = False
    """The body may pass the usual limit. The route checks the image's own."""
    documented: bool = True
    unpaged: bool = False
    """An answer over Lambda's limit is compressed, or else reached by a redirect."""
    profile_only: bool = False
    """It says only who is calling, so an app needs no right to read."""
    moves_money: bool = False
    """Any parameter that its models lack is refused, in the query or at any depth of the body."""
    conditional: bool = False
    """It takes `If-Match`."""
    may_expire: bool = False
    """Its cursor may be answered with 410."""
    only_reads: bool = False
    """It is a POST only because its question is too long for a query."""

    @property
    def scope(self) -> Scope:
        """What an app's token needs."""
        if self.method != "GET" and not self.only_reads:
            return Scope.WRITE
        return Scope.PROFILE if self.profile_only else Scope.READ

    @property
    def takes_key(self) -> bool:
        """Whether `Idempotency-Key` applies."""
        is_write = self.method in ("POST", "PUT", "PATCH") and not self.only_reads
        return is_write and self.who is not Who.LINK_HOLDER

    def matches(self, path: str) -> bool:
        return self._pattern.fullmatch(path) is not None

    @cached_property
    def query_model(self) -> type[BaseModel] | None:
        """What its `query: Annotated[Model, Query()]` names."""
        return next(iter(get_args(self.answer.__annotations__.get("query"))), None)

    @cached_property
    def body_model(self) -> type[BaseModel] | None:
        return self.answer.__annotations__.get("body")

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        return re.compile(re.sub(r"<\w+>", "[^/]+", self.rule.replace(".", r"\.")))


class HasRoutes(Protocol):
    @property
    def routes(self) -> list[Route]: ...

    def may_answer(self, path: str, method: str | None = None) -> bool: ...


class Router:
    def __init__(self) -> None:
        self.routes: list[Route] = []

    def may_answer(self, path: str, method: str | None = None) -> bool:
        return True

    def route(self, method: str, rule: str, who: Who, **options: Unpack[Options]) -> Callable[[F], F]:
        def register(answer: F) -> F:
            self.routes.append(Route(method, rule, answer, who, **options))
            return answer

        return register

    def get(self, rule: str, who: Who, **options: Unpack[Options]) -> Callable[[F], F]:
        return self.route("GET", rule, who, **options)

    def post(self, rule: str, who: Who, **options: Unpack[Options]) -> Callable[[F], F]:
        return self.route("POST", rule, who, **options)

    def put(self, rule: str, who: Who, **options: Unpack[Options]) -> Callable[[F], F]:
        return self.route("PUT", rule, who, **options)

    def patch(self, rule: str, who: Who, **options: Unpack[Options]) -> Callable[[F], F]:
        return self.route("PATCH", rule, who, **options)

    def delete(self, rule: str, who: Who, **options: Unpack[Options]) -> Callable[[F], F]:
        return self.route("DELETE", rule, who, **options)


class LazyRouter:
    """A module's `router`, imported when one of its paths is first asked for, to keep cold starts short.

    In a path, `*` is one segment, and `/**` any number of them, or none. Methods may stand before it.
    A test holds these to the routes.
    """

    def __init__(self, module: str, paths: Sequence[str]) -> None:
        self.module, self.paths = module, paths

    def may_answer(self, path: str, method: str | None = None) -> bool:
        entries = (entry.split() for entry in self.paths)
        return any(
            _fits(path.split("/"), wanted.split("/")) and (not methods or method in (None, *methods))
            for *methods, wanted in entries
        )

    @property
    def routes(self) -> list[Route]:
        router: Router = import_module(self.module).router
        return router.routes


def routers_of(package: str, **paths: Sequence[str]) -> list[LazyRouter]:
    """Each keyword names a module of the package."""
    return [LazyRouter(f"{package}.{module}", its_paths) for module, its_paths in paths.items()]


def _fits(segments: list[str], wanted: list[str]) -> bool:
    if wanted[-1] == "**":
        segments, wanted = segments[: len(wanted) - 1], wanted[:-1]
    return len(segments) == len(wanted) and all(
        each in ("*", segment) for segment, each in zip(segments, wanted, strict=True)
    )
