from datetime import UTC, datetime
from enum import StrEnum, auto

from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job
from safelight.foundation.storage import Record

TAG_NAME_LENGTH = 100
TAGS_ON_PHOTO = 100


@immutable(kw_only=True)
class Tag(Record):
    id: int
    organisation_id: int
    name: str
    description: str | None = None
    author_id: int | None = None
    private: bool = False
    """A private tag never leaves its organisation."""


class ArticleStatus(StrEnum):
    """The whole organisation reads either. A site asks for the published ones."""

    DRAFT = auto()
    PUBLISHED = auto()


@immutable(kw_only=True)
class Article(Record):
    id: int
    organisation_id: int
    author_id: int | None
    created_at: float
    updated_at: float
    title: str
    lead: str | None = None
    body: str | None = None
    hero_id: int | None = None
    tag_ids: tuple[int, ...] = ()
    """Public and private alike. One that has been deleted may linger."""
    status: ArticleStatus = ArticleStatus.PUBLISHED
    byline: str | None = None
    location: str | None = None
    date: str | None = None
    """As `YYYY-MM-DDTHH:MM:SS`."""

    @property
    def shown_date(self) -> str:
        return self.date or datetime.fromtimestamp(self.created_at, UTC).strftime("%Y-%m-%dT%H:%M:%S")

    @property
    def list_id(self) -> str:
        return f"article:{self.id}"


@immutable
class RetireTag(Job):
    """Finds the photos of a deleted tag, and shares them out among `DetachTag` jobs."""

    organisation_id: int
    tag_id: int


@immutable
class DetachTag(Job):
    tag_id: int
    photo_ids: tuple[int, ...]
