"""All of an organisation's groups, newest first, by token or by the words of their names."""

import re
from itertools import islice

from safelight.access import Caller, Permission
from safelight.foundation import ids
from safelight.foundation.errors import Invalid
from safelight.foundation.immutable import immutable
from safelight.foundation.parallel import map_parallel
from safelight.model.groups import Group
from safelight.stores import groups as store
from safelight.stores.search import words
from safelight.usecases.groups import reading
from safelight.usecases.groups.reading import GroupView

# Names have no index, so one request reads this many groups and then says where to go on.
READ_AT_MOST = 2000
_BATCH = 500


@immutable
class Found:
    groups: list[GroupView]
    next: str | None


def search(caller: Caller, text: str, limit: int, after: str | None = None) -> Found:
    organisation_id = caller.require(Permission.LIBRARY_READ)
    if after and not re.fullmatch(r"[0-9]{12}\.[0-9a-f-]{36}", after):
        raise Invalid("Next: this is not a value that an earlier page gave")
    # A token is often pasted as the link that holds it.
    token = text.partition("#")[0].rstrip("/").rpartition("/g/")[2]
    named = store.find_by_token(token) if ids.is_token(token) else None
    if named and named.organisation_id == organisation_id and not named.is_deleted:
        return Found([] if after else [reading.view(caller, named)], None)
    sought = words.sought_in(text)
    if text and not sought:
        return Found([], None)
    matches, last = _walk(organisation_id, sought, limit, after)
    return Found(map_parallel(lambda group: reading.view(caller, group), matches), last)


def _walk(
    organisation_id: int, sought: list[str], limit: int, after: str | None
) -> tuple[list[Group], str | None]:
    size = _BATCH if sought else limit + 1
    places = store.newest_first(organisation_id, after, size)
    matches: list[tuple[str, Group]] = []
    for _ in range(READ_AT_MOST // _BATCH):
        batch = dict(islice(places, size))
        matches += [(batch[group.id], group) for group in store.find_many(batch) if _matches(group, sought)]
        if len(matches) > limit:
            return [group for _, group in matches[:limit]], matches[limit - 1][0]
        if len(batch) < size:
            return [group for _, group in matches], None
    return [group for _, group in matches], next(reversed(batch.values()))


def _matches(group: Group, sought: list[str]) -> bool:
    found = words.found_in(group.name)
    return not group.is_deleted and all(any(word.startswith(each) for word in found) for each in sought)
