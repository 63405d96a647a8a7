"""What an import leaves beside the records that it restores."""

from enum import StrEnum, auto

from safelight.foundation.immutable import immutable
from safelight.foundation.jobs.model import Ticket
from safelight.foundation.storage import Record


class Work(StrEnum):
    """The kinds of work that can't be undone, by the names that an operator types."""

    ERASURES = auto()
    TRASH = auto()
    REFUNDS = auto()
    EMAILS = auto()
    EVENTS = auto()


@immutable(kw_only=True)
class WaitingJob(Record):
    """An imported job that no sweep sends, until the operator lets it go ahead."""

    work: Work
    organisation_id: int | None
    subject: str
    """The id of what it acts on."""
    ticket: Ticket


@immutable(kw_only=True)
class UnfinishedImport(Record):
    """Lets the same export be imported again, although this organisation of it may be here."""

    organisation_id: int
    records_sha256: str
