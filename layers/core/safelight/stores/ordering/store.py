"""Heads and chunks."""

import base64
import secrets
import struct
import time
from collections.abc import Iterable, Sequence

from safelight.foundation.declaration import Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Stale, Write
from safelight.stores.ordering import vacancies
from safelight.stores.ordering.cache import ChunkCache
from safelight.stores.ordering.model import ChunkRef, Head
from safelight.stores.ordering.splicing import Ids


@immutable(kw_only=True)
class _Chunk(Record):
    list_id: str
    id: str
    packed: str
    """Base64 of the ids, each as eight bytes, little-endian."""
    vacant: tuple[tuple[int, int], ...] = ()
    """Each vacancy's index in the whole chunk, and its photo."""

    def unpack(self) -> Ids:
        data = base64.b64decode(self.packed)
        items = list(struct.unpack(f"<{len(data) // 8}Q", data))
        for index, photo_id in self.vacant:
            items.insert(index, vacancies.of(photo_id))
        return tuple(items)


heads = Rows(Table.LISTS, Head, lambda head: _head_key(head.list_id))
_chunks = Rows(Table.LISTS, _Chunk, lambda chunk: _chunk_key(chunk.list_id, chunk.id))

_SETTLING_PAUSES = (0, 0.02, 0.1, 0.3, 0.8)

# Two full lists at the least, and about 25 MB at the most.
cache = ChunkCache(capacity=1024)


def _head_key(list_id: str) -> Key:
    return Key(f"list#{list_id}")


def _chunk_key(list_id: str, chunk_id: str = "-") -> Key:
    return Key(f"chunks#{list_id}", chunk_id)


def find_head(list_id: str) -> Head | None:
    return heads.get(_head_key(list_id))


def find_heads(list_ids: Iterable[str]) -> list[Head]:
    return heads.get_many(map(_head_key, list_ids))


def remove_head(list_id: str) -> Write:
    return heads.remove(_head_key(list_id))


def read_chunks(head: Head, refs: Sequence[ChunkRef]) -> list[Ids]:
    """Raises `Stale` if an edit has deleted one of them since the head was read."""
    keys = [_chunk_key(head.list_id, ref.id) for ref in refs]
    known = {key: ids for key in keys if (ids := cache.get(key))}
    # DynamoDB shows a transaction's items one by one, so for a moment a head and its chunks may disagree.
    for pause in _SETTLING_PAUSES:
        time.sleep(pause)
        for chunk in _chunks.get_many(key for key in keys if key not in known):
            key = _chunks.key(chunk)
            known[key] = chunk.unpack()
            cache.keep(key, known[key])
        if len(known) == len(keys):
            return [known[key] for key in keys]
        if find_head(head.list_id) != head:
            raise Stale
    raise RuntimeError(f"The list {head.list_id} names a chunk that is not stored")


def stored_chunks(list_id: str) -> dict[str, Ids]:
    """Every chunk by its id, whether or not the head names it."""
    return {chunk.id: chunk.unpack() for chunk in _chunks.query(_chunk_key(list_id).partition)}


def new_chunk(list_id: str, ids: Ids) -> tuple[ChunkRef, Write]:
    shown = vacancies.left_out(ids)
    packed = base64.b64encode(struct.pack(f"<{len(shown)}Q", *shown)).decode()
    vacant = tuple((index, abs(item)) for index, item in enumerate(ids) if item < 0)
    chunk = _Chunk(list_id=list_id, id=secrets.token_urlsafe(8), packed=packed, vacant=vacant)
    cache.keep(_chunks.key(chunk), ids)
    return ChunkRef(chunk.id, len(shown)), _chunks.overwrite(chunk)


def remove_chunk(list_id: str, chunk_id: str) -> Write:
    return _chunks.remove(_chunk_key(list_id, chunk_id))
