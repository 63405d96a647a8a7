"""How an import moves on. Each step is one transaction on its record, with the jobs that follow."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from safelight.access import Caller
from safelight.access.lists import sharer
from safelight.foundation import jobs, sources
from safelight.foundation.sources import Source
from safelight.foundation.storage import Write, retry_when_stale
from safelight.model.ingests import Counts, Ingest, ListSource, Phase, State, TakeChunk
from safelight.stores import accounts, source_buckets
from safelight.stores import ingests as store

# The next page is listed once no more chunks than this wait. So the queue stays short whatever the
# bucket holds, and resuming fits one transaction.
FEW_CHUNKS = 50


class Stop(Exception):
    """The import can't go on until someone mends this."""


def next_page(ingest: Ingest) -> Write:
    return jobs.schedule(ListSource(ingest.organisation_id, ingest.id, ingest.turn, ingest.pages))


def taking(ingest: Ingest, numbers: Iterable[int]) -> list[Write]:
    return [
        jobs.schedule(TakeChunk(ingest.organisation_id, ingest.id, ingest.turn, each)) for each in numbers
    ]


def wants_page(ingest: Ingest) -> bool:
    """After its last page, a phase ends once every chunk has been taken."""
    most = 0 if ingest.is_listed else FEW_CHUNKS
    return ingest.state is State.RUNNING and len(ingest.chunk_ids) <= most


def running(job: ListSource | TakeChunk) -> Ingest | None:
    ingest = store.find(job.organisation_id, job.ingest_id)
    return ingest if ingest and (ingest.state, ingest.turn) == (State.RUNNING, job.turn) else None


def why_closed(organisation_id: int, source: Source) -> str | None:
    opened = sources.open_to(organisation_id)
    if any(each.holds(source) for each in opened):
        return None
    return (
        f"The stack's option `ingestFrom` does not name {source} for the organisation {organisation_id}. "
        f"It names {', '.join(map(str, opened)) or 'nothing'} for it"
    )


def owner_of(ingest: Ingest) -> Caller:
    """As whom the photos are added. It is asked for each job, as an import may run for days."""
    if problem := why_closed(ingest.organisation_id, ingest.settings.source):
        raise Stop(problem)
    owner = sharer(ingest.organisation_id, ingest.user_id)
    if owner.organisation_id is None or accounts.find_organisation(ingest.organisation_id) is None:
        raise Stop("The member whose photos these would be has been deactivated")
    return owner


@contextmanager
def failing_on_stop(job: ListSource | TakeChunk) -> Iterator[None]:
    try:
        yield
    except (Stop, source_buckets.Closed) as stop:
        _fail(job, str(stop))


@retry_when_stale
def _fail(job: ListSource | TakeChunk, reason: str) -> None:
    if ingest := running(job):
        store.ingests.save(replace(ingest, state=State.FAILED, failure=reason))


@retry_when_stale
def finish_chunk(job: TakeChunk, counts: Counts, *also: Write) -> None:
    """It counts once, also if the import has been paused meanwhile."""
    before = store.find(job.organisation_id, job.ingest_id)
    if before is None or job.number not in before.chunk_ids:
        return
    waiting = tuple(each for each in before.chunk_ids if each != job.number)
    ingest = replace(before, chunk_ids=waiting, counts=before.counts.plus(counts))
    following = [next_page(ingest)] if wants_page(ingest) and not wants_page(before) else []
    store.ingests.save(ingest, store.chunks.remove(store.chunk_key(ingest.id, job.number)), *following, *also)


def phase_after(ingest: Ingest) -> Phase | None:
    if ingest.phase is Phase.COUNTING:
        return Phase.TAKING
    return Phase.CHECKING if ingest.phase is Phase.TAKING and ingest.counts.sidecars else None
