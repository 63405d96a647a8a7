"""How far a photo reaches. This follows from its record alone; `access.sight` adds who is looking."""

from enum import StrEnum, auto
from typing import NamedTuple


class Visibility(StrEnum):
    PRIVATE = auto()
    ORGANISATION = auto()
    PUBLIC = auto()


class Moderation(StrEnum):
    APPROVED = auto()
    PENDING = auto()
    """A member's upload that awaits approval. Colleagues see it, and it is on sale."""
    WITHHELD = auto()
    """Hidden until an admin approves it."""
    HIDDEN = auto()
    """Hidden by a moderator."""
    HELD = auto()
    """New, in an organisation that holds its uploads. No one has chosen to hide it."""

    @property
    def hides(self) -> bool:
        return self in (Moderation.WITHHELD, Moderation.HIDDEN, Moderation.HELD)

    def in_effect(self, *, is_posted: bool) -> "Moderation":
        """A post waits for its approval out of sight. The first release stored that as `pending`."""
        return Moderation.WITHHELD if is_posted and self is Moderation.PENDING else self


class Reach(StrEnum):
    """Who sees a photo besides its author and the admins."""

    NO_ONE = auto()
    ORGANISATION = auto()
    PUBLIC = auto()
    PLACE = auto()


class Audience(NamedTuple):
    """All that access needs to know of a photo. Indexes carry it, so they filter without loading photos."""

    organisation_id: int
    author_id: int | None
    reach: Reach
    place_id: int | None = None


def reach_of(visibility: Visibility, moderation: Moderation, *, is_posted: bool) -> Reach:
    if visibility is Visibility.PRIVATE or moderation.in_effect(is_posted=is_posted).hides:
        return Reach.NO_ONE
    if is_posted:
        return Reach.PLACE
    if visibility is Visibility.PUBLIC and moderation is Moderation.APPROVED:
        return Reach.PUBLIC
    return Reach.ORGANISATION
