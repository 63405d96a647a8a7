from enum import StrEnum, auto
from typing import NamedTuple

from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job
from safelight.foundation.storage import Key, Record


class Match(StrEnum):
    """Where a text counts as naming someone."""

    ADDRESS = auto()
    ANYWHERE = auto()
    IN_CREDIT = auto()
    """A name of one word may as well be a camera's or a flower's."""
    WHOLE_CREDIT = auto()
    """On someone else's photo, "Mark" may also be the start of "Mark Smith"."""


class ErasedName(NamedTuple):
    """Enough to know a name or an email address again, without holding it."""

    digest: str
    length: int
    """In words."""
    match: Match


@immutable(kw_only=True)
class Erasure(Record):
    """How far the sweep for one user or one organisation has come."""

    subject_id: int
    is_of_user: bool
    organisation_id: int | None = None
    """A user's. None if an earlier release began the erasure."""
    is_of_app_user: bool = False
    """They had the role `user`: their photos go too, and no one else's are searched for their name."""
    erased_names: tuple[ErasedName, ...] = ()
    names: tuple[str, ...] = ()
    """What an earlier release stored in place of `erased_names`."""
    namesake_ids: tuple[int, ...] = ()
    """The members whose names hold the user's."""
    batches: int = 0
    place: int = 0
    """Which table or bucket it is in."""
    after: Key | None = None
    marks: tuple[str, ...] = ()
    """The first few, which spare a small erasure a read for each row that it passes."""
    has_stored_marks: bool = False
    """There are more, each in a row of its own."""
    has_marked_more: bool = False
    """This round has found things whose parts may lie behind it."""
    is_last_look: bool = False


@immutable
class EraseOrganisation(Job):
    """Begins the erasure, unless it has been called off or put off."""

    organisation_id: int


@immutable
class ContinueErasure(Job):
    subject_id: int
    batch: int


@immutable
class DeleteStripeKeys(Job):
    """Of an organisation that was erased while the part `sales` was off."""

    organisation_id: int
