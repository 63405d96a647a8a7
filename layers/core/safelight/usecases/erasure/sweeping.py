"""Goes through every table and bucket, so that a new kind of record is reached without being listed.

A row goes if it is a part of something marked (`everything.PARENT_FIELDS`), and its own id is then marked
in turn. Then go the files that have a marked id in their keys. A last look, an hour later, goes round until
it marks nothing.
"""

from dataclasses import replace
from itertools import islice

from safelight.foundation import clock, jobs
from safelight.foundation.declaration import Bucket, Table
from safelight.foundation.parallel import map_parallel
from safelight.foundation.storage import Stale, commit, commit_each
from safelight.model.erasure import ContinueErasure, Erasure
from safelight.stores import erasures as store
from safelight.stores import everything
from safelight.stores.everything import Row
from safelight.usecases.erasure.duties import AT_REMOVAL, IN_ORGANISATION, ON_MENTION

ROWS_IN_BATCH = 1000
# Jobs hold ids alone, and must still run. Lists come last: a photo leaves other people's once it is gone.
TABLES = (*(table for table in Table if table not in (Table.JOBS, Table.LISTS)), Table.LISTS)
_PLACES = (*TABLES, *Bucket)
# By then, whatever was under way when the erasure began has written all that it will.
_LAST_LOOK_SECONDS = clock.HOUR


def continue_erasure(job: ContinueErasure) -> None:
    erasure = store.find(job.subject_id)
    if erasure is None or erasure.batches != job.batch:
        return
    try:
        if erasure.place < len(_PLACES):
            _go_on(*_advanced(_swept(erasure)))
        elif unmarking := list(islice(store.unmarking(erasure), ROWS_IN_BATCH)):
            commit_each(unmarking)
            _go_on(erasure)
        else:
            commit(store.erasures.delete(erasure))
    except Stale:
        # Another delivery of this job is at work. Unless it has finished, this one must come again.
        if (latest := store.find(job.subject_id)) and latest.batches == job.batch:
            raise


def _go_on(erasure: Erasure, delay: float = 0) -> None:
    following = ContinueErasure(erasure.subject_id, erasure.batches + 1)
    store.erasures.save(replace(erasure, batches=following.batch), jobs.schedule(following, after=delay))


def _advanced(erasure: Erasure) -> tuple[Erasure, float]:
    """Where the next batch is, and how long it waits."""
    if erasure.after:
        return erasure, 0
    place = erasure.place + 1
    afresh = replace(erasure, place=0, has_marked_more=False, names=())
    if place == len(TABLES) and erasure.has_marked_more and erasure.is_last_look:
        return afresh, 0
    if place < (len(TABLES) if erasure.is_of_user else len(_PLACES)):
        return replace(erasure, place=place), 0
    if not erasure.is_last_look:
        return replace(afresh, is_last_look=True), _LAST_LOOK_SECONDS
    return replace(erasure, place=len(_PLACES)), 0


def _swept(erasure: Erasure) -> Erasure:
    place = _PLACES[erasure.place]
    return _swept_bucket(erasure, place) if isinstance(place, Bucket) else _swept_table(erasure, place)


def _swept_table(erasure: Erasure, table: Table) -> Erasure:
    rows, after = everything.rows_in(table, erasure.after, ROWS_IN_BATCH)
    undecided = (row for row in rows if erasure.is_of_user or row.organisation_id is None)
    marked = store.marked_among(erasure, (each for row in undecided for each in row.parent_ids))
    going = [row for row in rows if _goes(erasure, row, marked)]
    if new_ids := {each for row in going for each in row.own_ids}:
        # Stored before the rows go, as a batch that is run again would not find them.
        erasure = store.mark(erasure, new_ids)
    if erasure.is_of_user:
        map_parallel(lambda row: _forget_user(erasure, row), rows)
    map_parallel(lambda row: AT_REMOVAL.do(row, erasure), going)
    commit_each(row.removal() for row in going)
    return replace(erasure, after=after)


def _forget_user(erasure: Erasure, row: Row) -> None:
    if is_mentioned := row.mentions(erasure.subject_id):
        ON_MENTION.do(row, erasure)
    is_in_organisation = erasure.organisation_id and row.organisation_id == erasure.organisation_id
    if is_mentioned or (is_in_organisation and not erasure.is_of_app_user):
        IN_ORGANISATION.do(row, erasure)


def _goes(erasure: Erasure, row: Row, marked: set[str]) -> bool:
    if row.table is Table.IDEMPOTENCY and (row.has_expired or row.mentions(erasure.subject_id)):
        return True  # A stored answer may hold anything.
    if not erasure.is_of_user and row.organisation_id is not None:
        return row.organisation_id == erasure.subject_id
    if erasure.is_of_user and row.tally:  # It counts photos that stay, and is zero once they have moved.
        return False
    return bool(row.parent_ids & marked)


def _swept_bucket(erasure: Erasure, bucket: Bucket) -> Erasure:
    keys, after = everything.files_in(bucket, erasure.after, ROWS_IN_BATCH)
    marked = store.marked_among(erasure, everything.ids_in(*keys))
    going = (key for key in keys if everything.ids_in(key) & marked)
    map_parallel(lambda key: everything.remove_file(bucket, key), going)
    return replace(erasure, after=after)
