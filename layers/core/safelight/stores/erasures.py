"""An erasure's progress, and its marks: the ids of what it has removed, whose parts must follow."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from safelight.foundation.declaration import Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Write, commit_each
from safelight.model.erasure import Erasure

MARKS_IN_RECORD = 200
# One partition takes 1,000 writes a second, so marks are spread by their last digit.
_SHARDS = "0123456789abcdef"


@immutable(kw_only=True)
class _Mark(Record):
    subject_id: int
    id: str


erasures = Rows(Table.JOBS, Erasure, lambda erasure: Key(f"erasure#{erasure.subject_id}"))
_marks = Rows(Table.JOBS, _Mark, lambda mark: _mark_key(mark.subject_id, mark.id))


def _mark_key(subject_id: int, marked_id: str) -> Key:
    return Key(f"marks#{subject_id}#{marked_id[-1]}", marked_id)


def find(subject_id: int) -> Erasure | None:
    return erasures.get(Key(f"erasure#{subject_id}"))


def mark(erasure: Erasure, marked_ids: set[str]) -> Erasure:
    """Raises `Stale` if the erasure has moved on since it was read."""
    erasure, together = replace(erasure, has_marked_more=True), marked_ids.union(erasure.marks)
    if len(together) <= MARKS_IN_RECORD:
        return erasures.save(replace(erasure, marks=tuple(sorted(together))))
    erasure = erasures.save(replace(erasure, has_stored_marks=True))
    commit_each(_marks.overwrite(_Mark(subject_id=erasure.subject_id, id=each)) for each in marked_ids)
    return erasure


def marked_among(erasure: Erasure, candidates: Iterable[str]) -> set[str]:
    """The subject's own id is always marked."""
    wanted = set(candidates)
    known = wanted & {str(erasure.subject_id), *erasure.marks}
    if not erasure.has_stored_marks:
        return known
    stored = _marks.get_many(_mark_key(erasure.subject_id, each) for each in wanted - known)
    return known | {each.id for each in stored}


def unmarking(erasure: Erasure) -> Iterator[Write]:
    for shard in _SHARDS:
        marks = _marks.query(_mark_key(erasure.subject_id, shard).partition)
        yield from (_marks.remove(_marks.key(each)) for each in marks)
