from enum import StrEnum, auto
from typing import NamedTuple
from zoneinfo import ZoneInfo

from safelight.foundation import clock
from safelight.foundation.errors import Invalid
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Record


class Role(StrEnum):
    ADMIN = auto()
    MEMBER = auto()
    PHOTOGRAPHER = auto()
    USER = auto()
    """Someone who uses the organisation's app. All other roles are its staff."""


class CredentialKind(StrEnum):
    OPERATOR = auto()
    KEY = auto()
    TOKEN = auto()
    PASS = auto()


class Cap(NamedTuple):
    """The most that an organisation or one member may store. None is no limit."""

    photos: int | None = None
    bytes: int | None = None


NO_CAP = Cap()


class CapReached(Invalid):
    """The photo would pass its author's cap, or the organisation's. It may fit later."""

    reason = "cap_reached"


@immutable(kw_only=True)
class Organisation(Record):
    id: int
    name: str
    timezone: str
    primary_brand_id: str
    created_at: float
    cap: Cap = NO_CAP
    erase_at: float | None = None
    """Set once the operator has deleted it. Until then it works as before."""
    holds_uploads: bool = False

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)


class Identity(NamedTuple):
    """A person, as an OpenID Connect issuer knows them."""

    issuer: str
    sub: str


@immutable(kw_only=True)
class User(Record):
    id: int
    organisation_id: int
    first_name: str
    last_name: str
    email: str
    role: Role
    created_at: float
    active: bool = True
    cognito_sub: str = ""
    reactivations: int = 0
    """How often they have been let back in. What they allowed apps before then stays ended."""
    cap: Cap = NO_CAP
    identity: Identity | None = None
    """Set if their first token made them a member. Their `email` may then be empty."""

    @property
    def name(self) -> str:
        return f"{self.first_name} {self.last_name}".strip()

    @property
    def is_staff(self) -> bool:
        return self.role is not Role.USER

    @property
    def is_active_admin(self) -> bool:
        return self.active and self.role is Role.ADMIN


@immutable(kw_only=True)
class CognitoOwner(Record):
    """The one organisation that may link a Cognito user to a member."""

    cognito_sub: str
    organisation_id: int


@immutable(kw_only=True)
class Settings(Record):
    admins_link_any_cognito_user: bool = False


@immutable(kw_only=True)
class Credential(Record):
    id: str
    kind: CredentialKind
    holder: str
    """The id of what it stands for: a key's organisation, a token's user, a pass's group."""
    secret_hash: str
    created_at: float
    name: str = ""
    expires_at: float | None = None
    photo_ids: tuple[int, ...] | None = None
    """What a pass from before there were orders covers. None is the whole group."""
    permissions: tuple[str, ...] | None = None
    """All that an API key may do. None is whatever an admin may."""

    @property
    def has_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= clock.now()
