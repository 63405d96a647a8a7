"""Taking in a folder of a team's bucket. The API calls it an import, which in the code is a restore."""

from enum import StrEnum, auto
from typing import NamedTuple

from safelight.foundation import clock
from safelight.foundation.declaration import Queue
from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job
from safelight.foundation.sources import Source
from safelight.foundation.storage import Record
from safelight.model.visibility import Visibility

KEPT_SECONDS = 90 * clock.DAY


class State(StrEnum):
    RUNNING = auto()
    PAUSED = auto()
    FAILED = auto()
    DONE = auto()


class Phase(StrEnum):
    """Each is one walk through the listing."""

    COUNTING = auto()
    TAKING = auto()
    CHECKING = auto()
    """For sidecars that no photo has used."""


class Albums(StrEnum):
    TAKEOUT = auto()
    FOLDERS = auto()
    NONE = auto()


class Why(StrEnum):
    """Why a file is left out."""

    CLUTTER = auto()
    NOT_A_PHOTO = auto()
    TOO_LARGE = auto()
    ARCHIVED = auto()
    RAW_OF_PAIR = auto()
    UNREADABLE = auto()
    CHANGED = auto()
    TRASHED = auto()
    DUPLICATE = auto()
    REFUSED = auto()
    SIDECAR_UNUSED = auto()
    SIDECAR_BROKEN = auto()


class Counts(NamedTuple):
    files: int = 0
    """Once it is done, this is the sum of `added`, `already_there`, `sidecars` and `left_out`."""
    new: int = 0
    new_bytes: int = 0
    added: int = 0
    already_there: int = 0
    sidecars: int = 0
    left_out: int = 0

    def plus(self, other: "Counts") -> "Counts":
        return Counts(*map(sum, zip(self, other, strict=True)))


@immutable(kw_only=True)
class Settings:
    source: Source
    is_dry_run: bool = False
    albums: Albums = Albums.TAKEOUT
    visibility: Visibility = Visibility.PRIVATE
    into_group: str | None = None


@immutable(kw_only=True)
class Owned(Record):
    """It goes when its organisation or its member is erased, or else expires."""

    organisation_id: int
    user_id: int | None
    """Whose the photos become. None is the organisation's own, as an API key's are."""
    expires_at: float

    @property
    def owner_id(self) -> int:
        return self.user_id or self.organisation_id


@immutable(kw_only=True)
class Ingest(Owned):
    id: int
    settings: Settings
    created_at: float
    finished_at: float | None = None
    state: State = State.RUNNING
    failure: str | None = None
    counts: Counts = Counts()
    turn: int = 0
    """Resuming raises it, which voids the jobs that are still queued."""
    pages: int = 0
    """How many it has been through, in all phases."""
    phase: Phase = Phase.COUNTING
    after: str | None = None
    """The last key that this phase has listed."""
    is_listed: bool = False
    """This phase has listed every key."""
    has_notes: bool = False
    chunk_ids: tuple[int, ...] = ()
    """Those that are still to be taken."""


class Listed(NamedTuple):
    key: str
    etag: str
    size: int
    is_archived: bool = False


class Wanted(NamedTuple):
    """A file that is to be taken, or whose photo has yet to get a sidecar or an album."""

    file: Listed
    place: str
    photo_id: int
    """Drawn ahead, so that a second try knows the first one's photo."""
    is_known: bool = False
    sidecars: tuple[Listed, ...] = ()
    album_json: Listed | None = None
    stamp: str = ""


@immutable(kw_only=True)
class Chunk(Owned):
    ingest_id: int
    number: int
    files: tuple[Wanted, ...]


@immutable(kw_only=True)
class Note(Owned):
    """What one file leaves for another, as no job holds the whole listing."""

    ingest_id: int
    name: str
    file: Listed | None = None
    problem: str | None = None


@immutable(kw_only=True)
class LeftOut(Owned):
    ingest_id: int
    place: str
    """Where it stands in the listing."""
    key: str
    why: Why
    reason: str
    same_as: int | None = None
    """The photo that has the same bytes."""


@immutable(kw_only=True)
class TakenFile(Record):
    """It outlives its import and its photo, so that what was deleted does not come again."""

    organisation_id: int
    owner_id: int
    digest: str
    """Of the bucket's name and the key."""
    etag: str
    photo_id: int
    stamp: str
    """Of what came with it: its sidecars, and the choice of albums."""


@immutable(kw_only=True)
class TakenFolder(Record):
    organisation_id: int
    owner_id: int
    digest: str
    gallery_id: int


@immutable
class ProbeSource(Job):
    """Refuses a source that can't be imported. Only `ingest` knows which may be, and can look into one."""

    queue = Queue.INGEST
    organisation_id: int
    source: Source


@immutable
class ListSource(Job):
    """Goes through the next page of an import's listing."""

    queue = Queue.INGEST
    organisation_id: int
    ingest_id: int
    turn: int
    page: int


@immutable
class TakeChunk(Job):
    queue = Queue.INGEST
    organisation_id: int
    ingest_id: int
    turn: int
    number: int
