"""Hand-ordered lists of distinct ids: the one engine behind galleries, collections and articles.

A list's id is any string that is never used again, such as `article:42`. Commit `create` and `delete`
beside the record that the list belongs to. An edit is all or nothing, whatever its size:

    @retry_when_stale
    def append(list_id: str, photo_ids: tuple[int, ...]) -> None:
        listed = ordering.get(list_id)
        listed.draft(Splice(at=listed.count, insert=photo_ids)).commit(*other_writes)

Jobs take a deleted photo out of every list. Until they have run, readers must leave it out.
While it is in the trash, each list keeps its place (`vacancies.py`).
"""

from safelight.stores.ordering.lists import (
    Draft,
    OrderedList,
    Page,
    create,
    create_holding,
    delete,
    find,
    find_many,
    get,
    ids_of,
    read_page,
)
from safelight.stores.ordering.splicing import Splice, require_within_edit_limit

__all__ = [
    "Draft",
    "OrderedList",
    "Page",
    "Splice",
    "create",
    "create_holding",
    "delete",
    "find",
    "find_many",
    "get",
    "ids_of",
    "read_page",
    "require_within_edit_limit",
]
