"""A caller's condition that a thing is still as they read it."""

from safelight.foundation.errors import PreconditionFailed

Expected = frozenset[str] | None
"""The revisions that will do. None is any."""


def require(expected: Expected, revision: str) -> None:
    if expected is not None and revision not in expected:
        raise PreconditionFailed("It has changed since it was read. Nothing was changed")
