import hashlib
import os
import shutil
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from functools import partial
from itertools import starmap
from pathlib import Path
from typing import Any

from botocore.exceptions import ClientError

from safelight.foundation import aws
from safelight.foundation.declaration import Bucket, Secret, Table
from safelight.foundation.parallel import map_parallel
from safelight.stores import incoming

from ..private_files import replacing, write_whole
from .layout import (
    EXPORTED_PREFIXES,
    FILE_FOLDERS,
    MANIFEST,
    TABLES,
    BackupError,
    File,
    Manifest,
    digest_of,
    line_for,
    path_for,
    refuse_if_unfinished,
)

_PASSES = 3
# Marks a folder as ours even when its first export was cut short.
_MARKER = ".safelight"


def export_to(folder: Path, *, even_if_busy: bool = False) -> Manifest:
    """A scan is no snapshot. So the records are read again after the files, until they have stood still."""
    refuse_if_unfinished(folder)
    claim(folder)
    records, rows = write_records(folder, _scan())
    for _ in range(_PASSES):
        files = map_parallel(partial(_download, folder), _objects())
        before = records
        records, rows = write_records(folder, _scan())
        if settled := records == before:
            break
    if not settled and not even_if_busy:
        raise BackupError("The records kept changing. Export when it is quieter, or pass --even-if-busy")
    secret = aws.secrets().get_secret_value(SecretId=Secret.SIGNING.address)["SecretString"]
    return finish(folder, records, rows, [file for file in files if file], secret, settled=settled)


def finish(
    folder: Path, records: File, rows: int, files: list[File], secret: str, *, settled: bool
) -> Manifest:
    manifest = Manifest(
        exported_at=datetime.now(UTC).isoformat(timespec="seconds"),
        settled=settled,
        signing_secret=secret,
        rows=rows,
        records=records,
        files=files,
    )
    write_whole(folder / MANIFEST, manifest.model_dump_json(indent=1).encode() + b"\n")
    _prune(folder, manifest)
    return manifest


def claim(folder: Path) -> None:
    """An export deletes the files that it does not list, so it keeps out of other people's folders."""
    folder.mkdir(parents=True, exist_ok=True, mode=0o700)
    names = {path.name for path in folder.iterdir()}
    if not names & {_MARKER, MANIFEST} and any(not name.startswith(".") for name in names):
        raise BackupError(f"{folder} holds other files. Name a new or empty folder")
    (folder / _MARKER).touch()


def write_records(folder: Path, items: Iterable[tuple[Table, dict[str, Any]]]) -> tuple[File, int]:
    draft, digest, rows = folder / "records" / "draft", hashlib.sha256(), 0
    with replacing(draft) as file:
        for line in starmap(line_for, items):
            file.write(line)
            digest.update(line)
            rows += 1
    records = File(path=f"records/{digest.hexdigest()[:16]}.jsonl", sha256=digest.hexdigest())
    draft.replace(folder / records.path)
    return records, rows


def _scan() -> Iterator[tuple[Table, dict[str, Any]]]:
    # A stack of an earlier release, which is backed up before its upgrade, lacks the later tables.
    for table in (each for each in TABLES if each.variable in os.environ):
        for page in (
            aws.dynamodb().get_paginator("scan").paginate(TableName=table.address, ConsistentRead=True)
        ):
            yield from ((table, item) for item in page["Items"])


def _objects() -> Iterator[tuple[str, dict[str, Any]]]:
    """Each file's path in the folder, and the request that gets it."""
    for bucket, prefix in EXPORTED_PREFIXES.items():
        for key in keys_in(bucket, prefix):
            request = {"Bucket": bucket.address, "Key": key}
            if bucket is not Bucket.INCOMING:
                yield key, request
                continue
            for upload in incoming.uploads_to(key):
                if path := path_for(bucket, key, upload.version):
                    yield path, request | {"VersionId": upload.version}


def keys_in(bucket: Bucket, prefix: str) -> Iterator[str]:
    for page in aws.s3().get_paginator("list_objects_v2").paginate(Bucket=bucket.address, Prefix=prefix):
        yield from (entry["Key"] for entry in page.get("Contents", []))


def _download(folder: Path, wanted: tuple[str, dict[str, Any]]) -> File | None:
    name, request = wanted
    path = folder / File(path=name, sha256="").path  # The model refuses a key that would leave the folder.
    if not path.is_file():
        try:
            body = aws.s3().get_object(**request)["Body"]
        except ClientError as error:
            if aws.error_code(error) in {"NoSuchKey", "NoSuchVersion"}:
                return None
            raise
        with replacing(path) as file:
            shutil.copyfileobj(body, file)
    return File(path=name, sha256=digest_of(path))


def _prune(folder: Path, manifest: Manifest) -> None:
    kept = {file.path for file in (manifest.records, *manifest.files)}
    for top in ("records", *FILE_FOLDERS):
        for parent, _, names in os.walk(folder / top, topdown=False):
            within = Path(parent).relative_to(folder).as_posix()
            unlisted = [name for name in names if f"{within}/{name}" not in kept]
            for name in unlisted:
                Path(parent, name).unlink()
            if within != top and unlisted == names and not any(Path(parent).iterdir()):
                Path(parent).rmdir()
