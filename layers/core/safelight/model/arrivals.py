"""A file that has come to the incoming bucket, and the two keys at which it may come."""

from safelight.foundation.declaration import QUEUED_PREFIX
from safelight.foundation.immutable import immutable


@immutable
class Arrival:
    """One PUT to a key. A key may get several."""

    key: str
    version: str
    size: int


def queued_key(photo_id: int) -> str:
    """A file put here is rendered in its turn."""
    return f"{QUEUED_PREFIX}{photo_id}"


def direct_key(photo_id: int) -> str:
    """A file put here waits for a request to have it rendered."""
    return f"direct/{photo_id}"
