"""Imports from S3. An export holds what they have taken, and not the runs themselves."""

from collections.abc import Iterable, Iterator
from typing import Any

from safelight.foundation import clock
from safelight.foundation.declaration import Table
from safelight.foundation.ids import hash_of
from safelight.foundation.storage import Key, Rows
from safelight.model.ingests import Chunk, Ingest, LeftOut, Note, Owned, TakenFile, TakenFolder

_DIGEST_LENGTH = 30


def _expiry(row: Owned) -> float:
    return row.expires_at


ingests = Rows(Table.UPLOADS, Ingest, lambda row: _key(row.organisation_id, row.id), _expiry)
chunks = Rows(Table.UPLOADS, Chunk, lambda row: chunk_key(row.ingest_id, row.number), _expiry)
notes = Rows(Table.UPLOADS, Note, lambda row: _note_key(row.ingest_id, row.name), _expiry, sparse=True)
left_out = Rows(Table.UPLOADS, LeftOut, lambda row: Key(f"left-out#{row.ingest_id}", row.place), _expiry)
taken_files = Rows(Table.PHOTOS, TakenFile, lambda row: _taken_key(row.owner_id, row.digest, "file"))
taken_folders = Rows(Table.PHOTOS, TakenFolder, lambda row: _taken_key(row.owner_id, row.digest, "folder"))


def _key(organisation_id: int, ingest_id: int = 0) -> Key:
    return Key(f"ingests#{organisation_id}", str(ingest_id))


def chunk_key(ingest_id: int, number: int) -> Key:
    return Key(f"chunks#{ingest_id}", str(number))


def _note_key(ingest_id: int, name: str) -> Key:
    return Key(f"note#{ingest_id}#{digest_of(name)}")


def _taken_key(owner_id: int, digest: str, kind: str) -> Key:
    return Key(f"taken#{owner_id}#{digest}", kind)


def digest_of(*texts: str) -> str:
    return hash_of("/".join(texts))[:_DIGEST_LENGTH]


def part_of(ingest: Ingest) -> dict[str, Any]:
    """The fields that each of its other rows has."""
    shared = ("organisation_id", "user_id", "expires_at")
    return {"ingest_id": ingest.id} | {name: getattr(ingest, name) for name in shared}


def find(organisation_id: int, ingest_id: int) -> Ingest | None:
    ingest = ingests.get(_key(organisation_id, ingest_id))
    return ingest if ingest and clock.now() < ingest.expires_at else None


def of_organisation(organisation_id: int) -> list[Ingest]:
    return [each for each in ingests.query(_key(organisation_id).partition) if clock.now() < each.expires_at]


def notes_named(ingest: Ingest, names: Iterable[str]) -> dict[str, Note]:
    return {note.name: note for note in notes.get_many(_note_key(ingest.id, name) for name in names)}


def left_out_of(ingest: Ingest, after: str | None, expect: int) -> Iterator[LeftOut]:
    return left_out.query(f"left-out#{ingest.id}", after=after, expect=expect)


def taken_among(ingest: Ingest, keys: Iterable[str]) -> dict[str, TakenFile]:
    by_digest = {digest_of(ingest.settings.source.bucket, key): key for key in keys}
    rows = taken_files.get_many(_taken_key(ingest.owner_id, digest, "file") for digest in by_digest)
    return {by_digest[row.digest]: row for row in rows}


def find_folder(owner_id: int, digest: str) -> TakenFolder | None:
    return taken_folders.get(_taken_key(owner_id, digest, "folder"))
