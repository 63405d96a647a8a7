"""Bringing stored data up to date after an upgrade."""

from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job
from safelight.foundation.storage import Key, Record


@immutable(kw_only=True)
class StepProgress(Record):
    step: int
    run: str
    """Tells this run of the step from an earlier one, whose jobs may still be about."""
    started_at: float
    updated_at: float
    after: Key | None = None
    batches: int = 0
    visited: int = 0
    finished_at: float | None = None


@immutable
class RunUpgradeBatch(Job):
    """Runs one batch of a step, if it is that step's next, and queues the one after."""

    step: int
    run: str
    batch: int
