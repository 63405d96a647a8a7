"""The OpenID Connect issuers that the operator trusts."""

from dataclasses import field

from safelight.foundation.ids import hash_of
from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job
from safelight.foundation.storage import Record
from safelight.model.accounts import Role

PublicKey = dict[str, str]
"""A JSON Web Key."""


@immutable(kw_only=True)
class Trust(Record):
    """An issuer's tokens for one audience count in one organisation.

    It holds the issuer's keys. So a request calls no one, and a cold function works while the issuer is down.
    """

    issuer: str
    audience: str
    organisation_id: int
    role: Role
    created_at: float
    keys: tuple[PublicKey, ...]
    fetched_at: float
    tried_at: float = 0
    """When a request last had the keys fetched again."""
    failure: str | None = None
    """Why that did not work."""

    @property
    def id(self) -> str:
        return id_of(self.issuer, self.audience)

    @property
    def is_fetching(self) -> bool:
        return self.tried_at > self.fetched_at and self.failure is None


def id_of(issuer: str, audience: str) -> str:
    return hash_of(f"{len(issuer)} {issuer} {audience}")[:24]


@immutable(kw_only=True)
class TrustIssuer(Job):
    """Like the next, it checks the operator's key itself, and is never stored."""

    operator_key: str = field(repr=False)
    issuer: str
    audience: str
    organisation_id: int
    role: Role


@immutable(kw_only=True)
class RemoveIssuer(Job):
    operator_key: str = field(repr=False)
    trust_id: str


@immutable
class RefreshKeys(Job):
    trust_id: str
    last_tried_at: float
    """Of requests that ask at once, only one still finds this in the record."""


@immutable
class EnrolMember(Job):
    """Makes the member whom a token stands for. It checks the token itself, and is never stored."""

    token: str = field(repr=False)
