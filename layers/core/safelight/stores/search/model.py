from enum import StrEnum, auto
from typing import NamedTuple

from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job
from safelight.foundation.storage import Record


class Kind(StrEnum):
    PHOTO = auto()
    TAG = auto()


class Subject(NamedTuple):
    """What a term leads to."""

    organisation_id: int
    kind: Kind
    id: int


@immutable(kw_only=True)
class Posting(Record):
    term: str
    subject: Subject
    overflow: bool
    """Filed by a job. Its key differs, so a job and a transaction never undo each other's rows."""


@immutable(kw_only=True)
class Overflow(Record):
    """The terms of a subject that did not fit in its own transaction."""

    subject: Subject
    terms: tuple[str, ...]


@immutable
class FileOverflow(Job):
    subject: Subject
