"""What a buyer owns."""

from safelight.foundation.immutable import immutable


@immutable
class Purchase:
    """What a pass covers."""

    group_id: str
    photo_ids: frozenset[int] | None
    pass_hash: str
    moved: frozenset[int] = frozenset()
    """Those of its photos that have left the group since."""
    others: tuple["Purchase", ...] = ()
    """The same for the order's other groups."""

    def opens(self, group_id: str | None) -> bool:
        return any(part.group_id == group_id for part in (self, *self.others))

    def covers(self, group_id: str | None, photo_id: int) -> bool:
        """`group_id` is where the photo is now."""
        is_own = group_id == self.group_id if self.photo_ids is None else photo_id in self.photo_ids
        return (
            is_own or photo_id in self.moved or any(part.covers(group_id, photo_id) for part in self.others)
        )

    def covers_all_of(self, group_id: str | None) -> bool:
        return any(part.group_id == group_id and part.photo_ids is None for part in (self, *self.others))

    def moved_from(self, group_id: str) -> frozenset[int]:
        return next((part.moved for part in (self, *self.others) if part.group_id == group_id), frozenset())
