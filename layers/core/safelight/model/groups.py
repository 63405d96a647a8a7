from dataclasses import field

from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job
from safelight.foundation.storage import Record
from safelight.model.arrangement import Section, SortBy
from safelight.model.audit import Actor
from safelight.model.photos import Rendition
from safelight.model.pins import PinHash
from safelight.model.prices import Prices


@immutable(kw_only=True)
class Group(Record):
    id: str
    token: str
    organisation_id: int
    brand_id: str
    name: str
    when: int
    updated_at: float
    author_id: int | None = None
    """Who made it. None for an API key, and in the first release."""
    deleted_at: float | None = None
    deleted_by_admin: bool = False
    cover_photo_id: int | None = None
    cover_rendition: Rendition = Rendition.SMALL
    free_cover: bool = False
    """Customers are shown the chosen cover large and unmarked."""
    pin: PinHash | None = None
    listed: bool = False
    """On its brand's page."""

    prices: Prices | None = None
    """They override the brand's."""

    sort_by: SortBy = SortBy.NAME
    dated_by_photos: bool = False
    has_photos_date: bool = False
    """`when` has come from the photos, and is no longer the time at which the group was made."""
    sections: tuple[Section, ...] = ()
    sections_made: int = 0
    sections_arranged: bool = False
    """Staff have put them in order. Until then they go by their first photos, or by name."""
    clock_shifts: dict[str, int] = field(default_factory=dict)
    """Seconds, by the camera's name."""
    clock_settings: dict[str, int] = field(default_factory=dict)
    """Each setting of a shift, even to 0, takes the next number. These are each camera's latest."""

    @property
    def last_clock_setting(self) -> int:
        return max(self.clock_settings.values(), default=0)

    @property
    def given_photo_id(self) -> int | None:
        return self.cover_photo_id if self.free_cover else None

    def section(self, section_id: int) -> Section | None:
        return next((section for section in self.sections if section.id == section_id), None)

    @property
    def is_deleted(self) -> bool:
        return self.deleted_at is not None


@immutable
class EmptyGroup(Job):
    """Moves a deleted group's photos to the trash, and ends its unpaid orders."""

    group_id: str


@immutable
class RefillGroup(Job):
    """Restores the photos that went to the trash with a group, a page of the trash at a time."""

    group_id: str
    deleted_at: float
    actor: Actor
    after: str | None = None


@immutable
class PurgeGroup(Job):
    group_id: str
