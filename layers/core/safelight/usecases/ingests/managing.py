"""An admin starts, watches, pauses and resumes an import."""

from dataclasses import replace
from itertools import islice

from safelight.access import Caller, Permission
from safelight.access.lists import sharer
from safelight.foundation import clock, ids, jobs, once
from safelight.foundation.declaration import deployed
from safelight.foundation.errors import Conflict, Forbidden, Invalid, found
from safelight.foundation.paging import Page
from safelight.foundation.sources import Source
from safelight.foundation.storage import Write, commit, retry_when_stale
from safelight.model.ingests import KEPT_SECONDS, Ingest, LeftOut, ProbeSource, Settings, State, Why
from safelight.stores import accounts, audit
from safelight.stores import ingests as store
from safelight.usecases.groups import reading as groups
from safelight.usecases.ingests import progress

# After reading this many rows, a page ends short.
_MOST_READ = 5_000


@retry_when_stale
def start(caller: Caller, settings: Settings, author_id: int | None) -> Ingest:
    """Without `author_id`, the photos are the caller's own."""
    organisation_id = caller.require(Permission.IMPORT_MANAGE)
    caller.require(Permission.PHOTO_UPLOAD)
    if made := once.recall(store.ingests):
        return made
    if author_id not in (None, caller.user_id):
        caller.require(Permission.PHOTO_EDIT_ANY)
        author = accounts.find_user(author_id or 0)
        if not (author and author.organisation_id == organisation_id and author.active):
            raise Invalid(f"author: the organisation has no active member with the id {author_id}")
    user_id = author_id or caller.user_id
    if settings.into_group:
        groups.get_to_fill(caller, settings.into_group)
        if not sharer(organisation_id, user_id).is_staff:
            raise Invalid("group: only the staff's photos go in a group, and this author has the role user")
    _require_open(organisation_id, settings.source)
    now = clock.now()
    ingest = Ingest(
        id=ids.new_id(),
        organisation_id=organisation_id,
        user_id=user_id,
        settings=settings,
        created_at=now,
        expires_at=now + KEPT_SECONDS,
    )
    receipt = once.receipt(store.ingests, ingest)
    return store.ingests.save(
        ingest, progress.next_page(ingest), _noting(caller, ingest, "started"), *receipt
    )


def get(caller: Caller, ingest_id: int) -> Ingest:
    return found(store.find(caller.require(Permission.IMPORT_MANAGE), ingest_id), "Import")


def page(caller: Caller, after: str | None, limit: int) -> Page[Ingest]:
    """Newest first."""
    every = store.of_organisation(caller.require(Permission.IMPORT_MANAGE))
    placed = {f"{each.created_at:019.6f}/{each.id}": each for each in every}
    places = sorted((place for place in placed if after is None or place < after), reverse=True)
    return Page([placed[each] for each in places[:limit]], places[limit - 1] if places[limit:] else None)


def left_out(caller: Caller, ingest_id: int, why: Why | None, after: str | None, limit: int) -> Page[LeftOut]:
    rows = store.left_out_of(get(caller, ingest_id), after, limit + 1)
    wanted: list[LeftOut] = []
    for read, row in enumerate(islice(rows, _MOST_READ), 1):
        if why in (None, row.why):
            if len(wanted) == limit:
                return Page(wanted, wanted[-1].place)
            wanted.append(row)
        if read == _MOST_READ:
            return Page(wanted, row.place)
    return Page(wanted, None)


@retry_when_stale
def pause(caller: Caller, ingest_id: int) -> Ingest:
    """The files that are in hand are still taken."""
    ingest = _unfinished(caller, ingest_id)
    if ingest.state is not State.RUNNING:
        return ingest
    return store.ingests.save(replace(ingest, state=State.PAUSED), _noting(caller, ingest, "paused"))


@retry_when_stale
def resume(caller: Caller, ingest_id: int) -> Ingest:
    before = _unfinished(caller, ingest_id)
    caller.require(Permission.PHOTO_UPLOAD)
    if before.state is State.RUNNING:
        return before
    _require_open(before.organisation_id, before.settings.source)
    ingest = replace(before, state=State.RUNNING, failure=None, turn=before.turn + 1)
    taking = progress.taking(ingest, ingest.chunk_ids)
    return store.ingests.save(ingest, progress.next_page(ingest), *taking, _noting(caller, ingest, "resumed"))


@retry_when_stale
def delete(caller: Caller, ingest_id: int) -> None:
    """It stops. Its photos stay, and its other rows expire."""
    ingest = get(caller, ingest_id)
    commit(store.ingests.delete(ingest), _noting(caller, ingest, "deleted"))


def _unfinished(caller: Caller, ingest_id: int) -> Ingest:
    ingest = get(caller, ingest_id)
    if ingest.state is State.DONE:
        raise Conflict("The import is done. To take in what is new, start another with the same source")
    return ingest


def _require_open(organisation_id: int, source: Source) -> None:
    if not deployed().has("ingest"):
        raise Forbidden(
            f"The stack has no option `ingestFrom`. Name {source} there for organisation {organisation_id}"
        )
    jobs.run_now(ProbeSource(organisation_id, source))


def _noting(caller: Caller, ingest: Ingest, action: str) -> Write:
    return audit.record(caller.actor, ingest.organisation_id, f"import.{action}", ingest.id)
