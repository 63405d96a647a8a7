"""Asks the index which photos may match."""

from collections.abc import Sequence
from itertools import islice

from safelight.foundation.parallel import map_parallel
from safelight.stores.search import store, terms
from safelight.stores.search.model import Kind, Subject

_MOST_PREFIXES = 6
_RARE = 200


class _TooCommon(Exception):
    pass


def candidates(organisation_id: int, prefixes: Sequence[str]) -> set[int]:
    """Every photo that has a term beginning with each prefix, itself or by a tag. And perhaps others."""
    index = _Index(organisation_id)
    longest = sorted(prefixes, key=len, reverse=True)[:_MOST_PREFIXES]
    # One rare word settles `rapids 0124`, without reading all the postings for `rapids`.
    rare = map_parallel(index.photos_if_rare, longest) if len(longest) > 1 else []
    found = [photos for photos in rare if photos is not None] or map_parallel(index.photos, longest)
    return set.intersection(*found)


def few_candidates(organisation_id: int, prefixes: Sequence[str], fewer_than: int) -> set[int] | None:
    """As `candidates`, by those of the prefixes that fewer photos have. None if all are common."""
    index = _Index(organisation_id)
    longest = sorted(prefixes, key=len, reverse=True)[:_MOST_PREFIXES]
    found = map_parallel(lambda prefix: index.photos_if_rare(prefix, fewer_than), longest)
    rare = [photos for photos in found if photos is not None]
    return set.intersection(*rare) if rare else None


class _Index:
    def __init__(self, organisation_id: int) -> None:
        self._organisation_id = organisation_id
        # Read before any posting: a backlog row goes only once its postings are there.
        self._backlog = store.backlog_of(organisation_id)

    def photos_if_rare(self, prefix: str, fewer_than: int = _RARE) -> set[int] | None:
        try:
            return self.photos(prefix, fewer_than)
        except _TooCommon:
            return None

    def photos(self, prefix: str, fewer_than: int | None = None) -> set[int]:
        subjects = self._subjects(prefix, fewer_than)
        labels = [terms.tagged(subject.id) for subject in subjects if subject.kind is Kind.TAG]
        subjects.update(*map_parallel(lambda label: self._subjects(label, fewer_than), labels))
        return {subject.id for subject in subjects if subject.kind is Kind.PHOTO}

    def _subjects(self, prefix: str, fewer_than: int | None) -> set[Subject]:
        postings = list(islice(store.postings_from(self._organisation_id, prefix, fewer_than), fewer_than))
        if len(postings) == fewer_than:
            raise _TooCommon
        waiting = (row for row in self._backlog if any(term.startswith(prefix) for term in row.terms))
        return {posting.subject for posting in postings} | {row.subject for row in waiting}
