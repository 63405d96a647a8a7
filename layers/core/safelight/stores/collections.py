import hashlib
from collections.abc import Iterable, Mapping

from safelight.foundation.declaration import Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Write
from safelight.model.collections import DEEPEST, LIST_PREFIX, Collection, Party, PartyKind


@immutable(kw_only=True)
class Interest(Record):
    """Leads to a collection from its owner, its organisation and everyone in its ACL."""

    party: Party
    collection_id: int


@immutable(kw_only=True)
class _Indexed(Record):
    """A photo that may name the collection. It is how indexing finds a photo that has left."""

    collection_id: int
    photo_id: int


@immutable(kw_only=True)
class _Name(Record):
    """Leads to a collection from its reference or its short name, and keeps those distinct."""

    at: Key
    collection_id: int


_names = Rows(Table.COLLECTIONS, _Name, lambda row: row.at)
collections = Rows(Table.COLLECTIONS, Collection, lambda collection: _key(collection.id))
interests = Rows(Table.COLLECTIONS, Interest, lambda row: Key(_party_key(row.party), str(row.collection_id)))
_indexed = Rows(
    Table.COLLECTIONS, _Indexed, lambda row: Key(f"indexed#{row.collection_id}", str(row.photo_id))
)


def _key(collection_id: int) -> Key:
    return Key(f"collection#{collection_id}")


def _party_key(party: Party) -> str:
    return f"{party.kind}#{party.id}"


def find(collection_id: int) -> Collection | None:
    return collections.get(_key(collection_id))


def behind_list(list_id: str) -> Collection | None:
    return find(int(list_id.removeprefix(LIST_PREFIX))) if list_id.startswith(LIST_PREFIX) else None


def find_many(collection_ids: Iterable[int]) -> list[Collection]:
    return collections.get_many(map(_key, collection_ids))


def find_named(organisation_id: int, kind: str, name: str) -> int | None:
    """`kind` is `reference` or `shortname`."""
    row = _names.get(_name_key(organisation_id, kind, name))
    return row.collection_id if row else None


def lineage(collection: Collection, at_hand: Mapping[int, Collection] | None = None) -> list[Collection]:
    """The collection, then its parent, and so on up."""
    line = [collection]
    while (parent_id := line[-1].parent_id) and len(line) < DEEPEST:
        parent = (at_hand or {}).get(parent_id) or find(parent_id)
        if parent is None:
            break
        line.append(parent)
    return line


def concerning(parties: Iterable[Party]) -> list[Collection]:
    return find_many({row.collection_id for party in parties for row in interests.query(_party_key(party))})


def repoint(before: Collection | None, after: Collection | None) -> list[Write]:
    """What must be written beside a collection that is made, changed or deleted."""
    old, new = _interests_in(before), _interests_in(after)
    old_names, new_names = _names_of(before), _names_of(after)
    return [
        *map(_names.put, new_names - old_names),
        *(_names.remove(row.at) for row in old_names - new_names),
        *map(interests.overwrite, new - old),
        *(interests.remove(interests.key(row)) for row in old - new),
    ]


def indexed_photos(collection_id: int) -> set[int]:
    return {row.photo_id for row in _indexed.query(f"indexed#{collection_id}")}


def note_indexed(collection_id: int, photo_id: int, is_indexed: bool) -> Write:
    row = _Indexed(collection_id=collection_id, photo_id=photo_id)
    return _indexed.overwrite(row) if is_indexed else _indexed.remove(_indexed.key(row))


def _name_key(organisation_id: int, kind: str, name: str) -> Key:
    return Key(f"named#{organisation_id}", f"{kind}#{hashlib.sha256(name.encode()).hexdigest()}")


def _names_of(collection: Collection | None) -> set[_Name]:
    if collection is None:
        return set()
    return {
        _Name(at=_name_key(collection.organisation_id, kind, name), collection_id=collection.id)
        for kind, name in collection.names.items()
    }


def _interests_in(collection: Collection | None) -> set[Interest]:
    if collection is None:
        return set()
    organisation = Party(PartyKind.ORGANISATION, collection.organisation_id)
    parties = {collection.owner, organisation, *(grant.to for grant in collection.acl)}
    return {Interest(party=party, collection_id=collection.id) for party in parties}
