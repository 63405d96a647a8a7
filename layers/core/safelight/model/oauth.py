"""Apps that an organisation has registered, and what its members have allowed them."""

from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from safelight.foundation import clock
from safelight.foundation.errors import Refusal
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Record


class Scope(IntEnum):
    """How far an app may act as the member. Each includes those before it."""

    PROFILE = 1
    READ = 2
    WRITE = 3

    @classmethod
    def of(cls, names: Iterable[str]) -> "Scope":
        """A request that names no extent asks for all of it, as PicThrive's and fylr's do."""
        return max(filter(None, (SCOPE_NAMES[name] for name in names)), default=cls.WRITE)


# An app chooses its words before it knows which API it will call, so every vendor's count everywhere.
SCOPE_NAMES: dict[str, Scope | None] = {
    **dict.fromkeys(("user.basic", "profile", "email"), Scope.PROFILE),
    **dict.fromkeys(("content.read", "read"), Scope.READ),
    **dict.fromkeys(("content.write", "write"), Scope.WRITE),
    **dict.fromkeys(("offline", "offline_access"), None),
}


@immutable(kw_only=True)
class App(Record):
    client_id: str
    organisation_id: int
    name: str
    redirect_uris: tuple[str, ...]
    secret_hash: str
    created_at: float
    needs_secret: bool = False
    """Otherwise PKCE may stand in for the secret, which a phone can't keep."""
    own_scope: Scope | None = None
    """How far it may act without a member, by the client credentials grant."""


@immutable(kw_only=True)
class ClientToken(Record):
    """An access token with which an app acts as itself."""

    secret_hash: str
    client_id: str
    organisation_id: int
    app_revision: str
    """Any change to the app ends its tokens."""
    scope: Scope
    expires_at: float


class Code(NamedTuple):
    secret_hash: str
    redirect_uri: str
    challenge: str | None


class AccessToken(NamedTuple):
    secret_hash: str
    scope: Scope
    expires_at: float


class Rotation(NamedTuple):
    """The latest trade. Its tokens follow from this salt and from the secret that was traded."""

    salt: str
    at: float


@immutable(kw_only=True)
class Authorisation(Record):
    """One consent, with the hashes of its code and tokens: so deleting it ends them all at once."""

    id: str
    user_id: int
    organisation_id: int
    client_id: str
    scopes: tuple[str, ...]
    created_at: float
    expires_at: float
    """Of the code, and then of the newest refresh token."""
    code: Code
    access_tokens: tuple[AccessToken, ...] = ()
    refresh_hash: str | None = None
    """None until the code has been used."""
    last_refresh_hash: str | None = None
    rotation: Rotation | None = None
    seal_key: str | None = None
    """Shows that a spent refresh token was one of these. A seal alone opens nothing."""
    unsealed_hashes: tuple[str, ...] = ()
    """Of the last two refresh tokens from a release that made no seals."""
    without_secret: bool = False
    ends_at: float | None = None
    """That of the token with which the member consented, which it must not outlast."""
    token_id: str | None = None
    cognito_sub: str | None = None
    """How the member had signed in. The earliest consents record neither."""
    reactivations: int = 0
    """The member's, when they consented."""

    def seconds_left(self, at_most: int) -> int:
        return at_most if self.ends_at is None else min(at_most, int(self.ends_at - clock.now()))

    @property
    def has_expired(self) -> bool:
        return self.expires_at <= clock.now()


class OAuthRefusal(Refusal):
    """One of the errors of RFC 6749."""

    def __init__(self, error: str, message: str, status: int = 400) -> None:
        super().__init__(message)
        self.error, self.status = error, status
        if error == "invalid_client":
            self.challenge = 'Basic realm="Safelight"'
