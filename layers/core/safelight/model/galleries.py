from enum import IntEnum

from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Record
from safelight.model.photos import Photo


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

    @property
    def list_id(self) -> str:
        return f"gallery:{self.id}"

    def admits(self, photo: Photo) -> bool:
        return not self.kind.is_own_work or photo.author_id == self.user_id


def galleries_list_id(user_id: int) -> str:
    """The list that keeps a member's galleries in order."""
    return f"galleries-of:{user_id}"
