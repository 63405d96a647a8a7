"""The limit on photos in a group."""

from safelight.foundation import limits
from safelight.foundation.errors import Invalid
from safelight.stores.shelves import groups as group_shelves
from safelight.stores.shelves import store as shelves


def taken(group_id: str) -> int:
    return sum(tally.count for tally in shelves.tallies(group_shelves.seated(group_id)))


def require_free(group_id: str) -> int:
    """How many more photos fit. To hold on to the answer, rewrite the group in the same transaction."""
    free = limits.PHOTOS_IN_GROUP - taken(group_id)
    if free <= 0:
        raise Invalid(
            f"The group is full: it holds at most {limits.PHOTOS_IN_GROUP:,} photos, "
            "counting those whose uploads are still open"
        )
    return free
