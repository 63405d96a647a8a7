"""What the feed stores: hints that something has changed, on the channels of those who may see it.

A hint holds only an id. Its reader looks at the thing as it is now, so hints may come late, twice or in
any order.
"""

from enum import StrEnum
from typing import NamedTuple, Self

from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job


class Subject(StrEnum):
    PHOTO = "p"
    ALBUM = "a"


class Loss(StrEnum):
    """Who is told that the thing is deleted, if they don't see it. The others are told nothing."""

    NO_ONE = "."
    STAFF = "?"
    EVERYONE = "!"


class Hint(NamedTuple):
    subject: Subject
    id: int
    loss: Loss = Loss.NO_ONE

    @property
    def text(self) -> str:
        return f"{self.subject}{self.loss}{self.id}"

    @classmethod
    def read(cls, text: str) -> Self:
        return cls(Subject(text[0]), int(text[2:]), Loss(text[1]))


class Notice(NamedTuple):
    channel: str
    hint: Hint


def own_channel(user_id: int) -> str:
    """A member's own photos and albums, and what is shared with them."""
    return f"own:{user_id}"


def keys_channel(organisation_id: int) -> str:
    """What only API keys see: every album, and their own unfinished photos."""
    return f"keys:{organisation_id}"


def admins_channel(organisation_id: int) -> str:
    return f"admins:{organisation_id}"


def staff_channel(organisation_id: int) -> str:
    return f"staff:{organisation_id}"


def channel_of(organisation_id: int, owner_id: int) -> str:
    return keys_channel(organisation_id) if owner_id == organisation_id else own_channel(owner_id)


class Listed(NamedTuple):
    """A changed photo that may be in albums."""

    photo_id: int
    organisation_id: int
    owner_before: int | None
    """None where no album could pass the photo on."""
    owner_after: int | None
    changes_albums: bool
    """Someone may now see other photos in an album that holds it, or another cover."""


@immutable
class TellReaders(Job):
    notices: tuple[Notice, ...]
    listed: tuple[Listed, ...] = ()


@immutable
class TellGuests(Job):
    """Hints at an album's photos, to members with whom it is or was shared."""

    guest_ids: tuple[int, ...]
    photo_ids: tuple[int, ...]
    is_loss: bool
    organisation_id: int
    author_id: int | None
    """The album passes on only this member's photos. None is anyone's."""


@immutable
class RevisitShares(Job):
    """Hints at all that a member shares, once their right to share has changed."""

    user_id: int


@immutable
class RevisitPlace(Job):
    """Hints at every photo in a category or an album whose audience has changed."""

    organisation_id: int
    place_id: int
    change_id: str
    losing_ids: tuple[int, ...] | None
    """The members who no longer see it. None is any of the staff."""
    after: str | None = None
