from enum import StrEnum, auto

from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job
from safelight.foundation.storage import Record

APPROVED_MEMBERS = 100


class Privacy(StrEnum):
    PUBLIC = auto()
    PRIVATE = auto()
    RESTRICTED = auto()


@immutable(kw_only=True)
class Place(Record):
    """A category or an album. A photo posted there takes its audience."""

    id: int
    organisation_id: int
    name: str
    created_at: float
    privacy: Privacy = Privacy.PUBLIC
    owner_id: int | None = None
    approved_ids: tuple[int, ...] = ()
    category_id: int | None = None
    """An album's category. A category has none, and is always public."""
    description: str = ""

    @property
    def is_album(self) -> bool:
        return self.category_id is not None

    @property
    def admitted_ids(self) -> frozenset[int] | None:
        """The members who see it besides the admins. None is everyone."""
        if self.privacy is Privacy.PUBLIC:
            return None
        approved = self.approved_ids if self.privacy is Privacy.RESTRICTED else ()
        return frozenset(filter(None, (self.owner_id, *approved)))


@immutable(kw_only=True)
class Views(Record):
    """Kept apart from the photo, so that a busy page never gets in the way of an edit."""

    photo_id: int
    count: int = 0


@immutable
class EmptyPlace(Job):
    """Takes the albums and photos out of a deleted place."""

    organisation_id: int
    place_id: int
    heir_id: int | None
    """The category that takes the photos. With none, they leave the community."""
    was_public: bool
