from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

from safelight.foundation import clock
from safelight.foundation.declaration import Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Write, commit
from safelight.model.groups import Group


@immutable(kw_only=True)
class _Pointer(Record):
    """Leads to a group from its token, its date, its brand's page or the trash."""

    at: Key
    group_id: str


groups = Rows(Table.GROUPS, Group, lambda group: Key(f"group#{group.id}"))
_pointers = Rows(Table.GROUPS, _Pointer, lambda pointer: pointer.at)


def _token_key(token: str) -> Key:
    return Key(f"token#{token}")


def _date_key(group: Group) -> Key:
    return Key(f"dates#{group.organisation_id}", f"{group.when:012d}#{group.id}")


def _trash_key(group: Group) -> Key:
    return Key(f"deleted#{group.organisation_id}", group.id)


def _listing_keys(group: Group) -> set[Key]:
    if group.is_deleted:
        return {_trash_key(group)}
    by_date = _date_key(group)
    return {by_date, *([Key(f"listed#{group.brand_id}", by_date.sort)] if group.listed else [])}


def find(group_id: str) -> Group | None:
    return groups.get(Key(f"group#{group_id}"))


def find_many(group_ids: Iterable[str]) -> list[Group]:
    return groups.get_many(Key(f"group#{group_id}") for group_id in group_ids)


def find_by_token(token: str) -> Group | None:
    pointer = _pointers.get(_token_key(token))
    return find(pointer.group_id) if pointer else None


def between(organisation_id: int, first: int, last: int) -> list[Group]:
    if last < max(first, 0):  # Before 1970, or a day that the time zone skipped.
        return []
    pointers = _pointers.query(f"dates#{organisation_id}", span=(f"{max(first, 0):012d}", f"{last:012d}"))
    return find_many(pointer.group_id for pointer in pointers)


def deleted(organisation_id: int) -> list[Group]:
    return find_many(pointer.group_id for pointer in _pointers.query(f"deleted#{organisation_id}"))


def listed(brand_id: str, last: int, after_id: str, count: int) -> list[Group]:
    """On a brand's page, newest first: those up to the second `last`, or from after that group of it."""
    after = f"{last:012d}#{after_id or '~'}"
    pointers = _pointers.query(f"listed#{brand_id}", after=after, descending=True, expect=count)
    return find_many(pointer.group_id for pointer in islice(pointers, count))


def newest_first(organisation_id: int, after: str | None, expect: int) -> Iterator[tuple[str, str]]:
    """Each group's id, with what to give as `after` for those that follow it."""
    start = after and after.replace(".", "#")
    pointers = _pointers.query(f"dates#{organisation_id}", after=start, descending=True, expect=expect)
    return ((pointer.group_id, pointer.at.sort.replace("#", ".")) for pointer in pointers)


def create(group: Group, *also: Write) -> Group:
    keys = (_token_key(group.token), *_listing_keys(group))
    return groups.save(group, *(_pointers.put(_Pointer(at=key, group_id=group.id)) for key in keys), *also)


def save(before: Group, after: Group, *also: Write) -> Group:
    """For any change that may move a group in the lists by date: of its date, brand, listing or deletion."""
    old, new = _listing_keys(before), _listing_keys(after)
    added = (_pointers.overwrite(_Pointer(at=key, group_id=after.id)) for key in new - old)
    return groups.save(after, *map(_pointers.remove, old - new), *added, *also)


def list_as_deleted(group: Group) -> Write:
    return _pointers.overwrite(_Pointer(at=_trash_key(group), group_id=group.id))


def out_of_trash(group: Group) -> Write:
    return _pointers.remove(_trash_key(group))


def hold(group: Group) -> Write:
    """Fails the transaction if the group was deleted, or another request took seats, since it was read."""
    return groups.put(replace(group, updated_at=clock.now()))


def unlist(group: Group) -> Write:
    return _pointers.remove(_date_key(group))


def erase(group: Group) -> None:
    commit(groups.remove(groups.key(group)), _pointers.remove(_token_key(group.token)), out_of_trash(group))
