from enum import IntEnum, StrEnum, auto

from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Record
from safelight.model.photos import Photo

LIST_PREFIX = "gallery:"
# One transaction replaces the rows of them all.
MOST_GUESTS = 40


class Shares(StrEnum):
    """How much of its photos a gallery gives away. Each includes those before it."""

    RENDITIONS = auto()
    POSITIONS = auto()
    ORIGINALS = auto()


class Kind(IntEnum):
    """The values are the stored format. The API's own numbers are in its function."""

    GENERAL = 0
    LIGHTBOX = 1
    PORTFOLIO = 3
    PROFILE = 4
    FAVOURITES = 5

    @property
    def is_own_work(self) -> bool:
        return self in (Kind.PORTFOLIO, Kind.PROFILE)


@immutable(kw_only=True)
class Gallery(Record):
    id: int
    organisation_id: int
    user_id: int
    """Its owner: a member, or the organisation for an album that an API key made."""
    token: str
    created_at: float
    updated_at: float
    name: str = ""
    description: str = ""
    subtitle: str = ""
    kind: Kind = Kind.GENERAL
    private: bool = False
    custom_path: str = ""
    cover_photo_id: int | None = None
    has_link: bool = True
    """Whether its token opens it."""
    guest_ids: tuple[int, ...] = ()
    """The members with whom it is shared."""
    shares: Shares | None = None
    """None for a gallery of 500px's API, which shows what each photo's own settings allow."""
    passes_on_any: bool = False
    """Its owner shared it as an admin, so guests may see a colleague's photos too. It is never unset."""
    external_id: str = ""
    """The text by which the program that made it knows it."""

    @property
    def list_id(self) -> str:
        return f"{LIST_PREFIX}{self.id}"

    @property
    def member_id(self) -> int | None:
        return None if self.user_id == self.organisation_id else self.user_id

    def may_pass_on(self, organisation_id: int, owner_id: int | None) -> bool:
        """Whether its guests see a photo of that owner's, so long as its own owner has the right."""
        is_whose = owner_id == self.user_id or (self.passes_on_any and owner_id is not None)
        return is_whose and organisation_id == self.organisation_id

    def admits(self, photo: Photo) -> bool:
        return not self.kind.is_own_work or photo.author_id == self.user_id


def galleries_list_id(user_id: int) -> str:
    """The list that keeps a member's galleries in order."""
    return f"galleries-of:{user_id}"
