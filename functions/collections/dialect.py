"""fylr's spelling: errors with a code, a 202 that asks for consent, and a second header for the token."""

from dataclasses import replace
from typing import Literal, Self

from pydantic import ConfigDict, Field, RootModel

from safelight.foundation.errors import Refusal
from safelight.model.collection_refusals import (
    CannotShare,
    ConfirmInvalidAcl,
    LookupFailed,
    NameTaken,
    NotLinked,
    RightRequired,
    VersionMismatch,
)
from safelight.usecases.collections.validity import AclPolicy
from safelight.web import Dialect, Incoming, Outgoing, Request, Route, caller, request
from safelight.web.router import HasRoutes

from .rights import NAMES

_CODES_BY_KIND = {
    RightRequired: "RightRequired",
    VersionMismatch: "VersionMismatch",
    CannotShare: "CollectionObjectInsufficientRights",
    NameTaken: "DatabaseUniqueKeyViolation",
    LookupFailed: "LookupNotFound",
    NotLinked: "CollectionRemoveNotAllObjectsFound",
}
_PACKAGES = {RightRequired: "rightcheck", NotLinked: "objects"}
_CODES_BY_STATUS = {
    400: "InvalidInput",
    401: "UserRequired",
    403: "Forbidden",
    404: "ObjectNotFound",
    405: "MethodNotAllowed",
    409: "Conflict",
    413: "RequestTooLarge",
    503: "ServiceUnavailable",
}


class Failure(Outgoing):
    """Each status has its own values of `code`:

    - 400: `InvalidInput`, `VersionMismatch` (with `parameters.expected`), `DatabaseUniqueKeyViolation`,
      `LookupNotFound` or `CollectionRemoveNotAllObjectsFound`.
    - 401: `UserRequired`.
    - 403: `RightRequired` (with `parameters.right`), `CollectionObjectInsufficientRights`, or `Forbidden` for
      a pass or the operator key.
    - 404: `ObjectNotFound`, for a collection or a photo.
    - 405, 409 and 413: `MethodNotAllowed`, `Conflict` and `RequestTooLarge`.
    - 500 and 503: `ServerError` and `ServiceUnavailable`. The edit may have been stored, so read the
      collection before you repeat a splice that takes entries out.
    """

    code: str
    error: str
    statuscode: int
    parameters: dict[str, str | int]
    realm: Literal["api"] = "api"
    package: str = "ferrors"

    @classmethod
    def of(cls, refusal: Refusal) -> Self:
        parameters: dict[str, str | int] = {}
        if isinstance(refusal, RightRequired):
            parameters["right"] = NAMES[refusal.right].value
        elif isinstance(refusal, VersionMismatch):
            parameters["expected"] = refusal.expected
        code = _CODES_BY_KIND.get(type(refusal)) or _CODES_BY_STATUS.get(refusal.status, "ServerError")
        package = _PACKAGES.get(type(refusal), "ferrors")
        return cls(
            code=code,
            error=refusal.message,
            statuscode=refusal.status,
            parameters=parameters,
            package=package,
        )


class Button(Outgoing):
    text: str
    name: str
    value: str


class Task(Outgoing):
    title: str
    message: str
    buttons: list[Button]


class Confirmation(Outgoing):
    """Nothing has changed. Send the request again with a button's name and value in its query."""

    tasks: list[Task]

    @classmethod
    def of(cls, refusal: ConfirmInvalidAcl) -> Self:
        button = Button(text="Save, and suspend `read`", name="allow_invalid_acl", value="true")
        return cls(tasks=[Task(title="Invalid ACL", message=refusal.message, buttons=[button])])


class FylrRefusal(RootModel[Failure | Confirmation]):
    model_config = ConfigDict(defer_build=True)

    @classmethod
    def of(cls, refusal: Refusal) -> Self:
        return cls(
            Confirmation.of(refusal) if isinstance(refusal, ConfirmInvalidAcl) else Failure.of(refusal)
        )


class AclOptions(Incoming):
    allow_invalid_acl: bool = Field(
        default=False,
        description="Stores a change that makes the ACL invalid, and sets `_invalid_acl`, which suspends "
        "`read`. It needs `bag_acl`.",
    )
    background_invalid_acl: bool = Field(
        default=False, description="Stores the change unchecked. A job then sets or clears `_invalid_acl`."
    )

    def policy(self) -> AclPolicy:
        return AclPolicy(allow_invalid=self.allow_invalid_acl, in_background=self.background_invalid_acl)


class _UnderV1:
    def __init__(self, router: HasRoutes) -> None:
        self._router = router

    @property
    def routes(self) -> list[Route]:
        return [replace(route, rule="/v1" + route.rule, documented=False) for route in self._router.routes]

    def may_answer(self, path: str, method: str | None = None) -> bool:
        return path.startswith("/v1/") and self._router.may_answer(path.removeprefix("/v1"), method)


def also_under_v1(*routers: HasRoutes) -> list[HasRoutes]:
    return [*routers, *map(_UnderV1, routers)]


def speaks_fylr() -> bool:
    """A client that signs in as fylr's do gets fylr's answers, where ours differ."""
    return caller().scope is not None or "access_token" in request().query


def _secret_in(request: Request) -> str | None:
    return request.bearer() or request.bearer("x-fylr-authorization") or request.query.get("access_token")


FYLR = Dialect(FylrRefusal, _secret_in, statuses={ConfirmInvalidAcl: 202})
