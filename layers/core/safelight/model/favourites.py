from safelight.foundation import clock
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Record


@immutable(kw_only=True)
class Favourites(Record):
    """The photos of a group that one customer sent to the photographer."""

    id: str
    group_id: str
    name: str
    email: str
    note: str
    photo_ids: tuple[int, ...]
    sent_at: float
    expires_at: float | None = None
    """Only for a list that came to a full group, and until staff open it."""

    @property
    def has_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= clock.now()
