"""The audit trail: who changed what, and when."""

from enum import StrEnum, auto
from typing import NamedTuple

from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Record


class ActorKind(StrEnum):
    USER = auto()
    KEY = auto()
    APP = auto()
    OPERATOR = auto()
    PASS = auto()
    PUBLIC = auto()
    SYSTEM = auto()
    """A job, a payment provider's notice, or the command line with AWS credentials."""


class Actor(NamedTuple):
    kind: ActorKind
    id: str | None = None
    via: str | None = None
    """The name of the API key or the app, or of the app through which the user acted."""


SYSTEM = Actor(ActorKind.SYSTEM)


@immutable(kw_only=True)
class AuditEntry(Record):
    """It keeps the name that a key, an app or an issuer had, and knows a person by their id alone."""

    id: str
    organisation_id: int
    at: float
    actor: Actor
    action: str
    """The kind of thing and what happened to it, such as `photo.deleted`."""
    subject: str
    """That thing's id."""
    subject_name: str | None = None
