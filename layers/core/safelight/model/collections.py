from dataclasses import field
from enum import StrEnum, auto
from typing import Any, NamedTuple

from safelight.foundation import clock
from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job
from safelight.foundation.storage import Record

Localised = dict[str, str]
"""One text in several languages, by their tags."""

DEEPEST = 10
LIST_PREFIX = "collection:"


class Right(StrEnum):
    """The values are the stored format. The API's own words are in its function."""

    OPEN = "bag_read"
    EDIT = "bag_write"
    DELETE = "bag_delete"
    SHARE = "bag_acl"
    LINK = "link"
    UNLINK = "unlink"
    SEE_PHOTOS = "read"
    CREATE = "bag_create"


class PartyKind(StrEnum):
    USER = auto()
    ORGANISATION = auto()


class Party(NamedTuple):
    kind: PartyKind
    id: int


class Grant(NamedTuple):
    to: Party
    rights: tuple[Right, ...]
    active: bool = True
    since: float | None = None
    until: float | None = None
    sticky: bool = False
    """It reaches even the children that have a private ACL."""

    @property
    def has_ended(self) -> bool:
        return not self.active or (self.until is not None and self.until < clock.now())

    @property
    def is_in_force(self) -> bool:
        return not self.has_ended and (self.since is None or self.since <= clock.now())


@immutable(kw_only=True)
class Collection(Record):
    id: int
    organisation_id: int
    owner_id: int | None
    """None where an API key made it: the organisation owns it."""
    created_at: float
    version: int = 1
    name: Localised
    description: Localised | str | None = None
    acl: tuple[Grant, ...] = ()
    invalid_acl: bool = False
    """The owner may not share some linked photo, so grants of `read` are suspended."""
    parent_id: int | None = None
    """A child has its parent's owner."""
    child_ids: tuple[int, ...] = ()
    private_acl: bool = False
    """Of its ancestors' grants, only the sticky ones hold."""
    reference: str | None = None
    shortname: str | None = None
    """Like `reference`, no other collection of the organisation has it."""
    notes: dict[str, Any] = field(default_factory=dict, hash=False)
    """What a client stores for itself. Nothing here reads it."""

    @property
    def list_id(self) -> str:
        return list_id_of(self.id)

    @property
    def owner(self) -> Party:
        if self.owner_id is None:
            return Party(PartyKind.ORGANISATION, self.organisation_id)
        return Party(PartyKind.USER, self.owner_id)

    @property
    def names(self) -> dict[str, str]:
        given = {"reference": self.reference, "shortname": self.shortname}
        return {kind: name for kind, name in given.items() if name}

    @property
    def grants_read(self) -> bool:
        return any(Right.SEE_PHOTOS in grant.rights for grant in self.acl if not grant.has_ended)


def localised(text: Localised | str | None) -> Localised:
    return {"en-US": text} if isinstance(text, str) else text or {}


def list_id_of(collection_id: int) -> str:
    return f"{LIST_PREFIX}{collection_id}"


@immutable
class CheckCollectionAcl(Job):
    """Sets or clears `invalid_acl`."""

    collection_id: int


@immutable
class IndexPhotos(Job):
    """Makes each of these photos name the collection if it is linked there, and otherwise not."""

    collection_id: int
    photo_ids: tuple[int, ...]


@immutable
class IndexCollection(Job):
    """Queues `IndexPhotos` for every photo that is linked in the collection or may still name it."""

    collection_id: int
