import hashlib
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn

from safelight.foundation import limits
from safelight.model.file_types import ENDINGS

from .client import ApiError, Client
from .contents import contents_of
from .sections import Sections
from .sending import Advance, Claim, NotWanted, name_of, send_in_parts, send_whole

__all__ = ["ENDINGS", "LARGE_BYTES", "Report", "upload_folder"]

LARGE_BYTES = 16 * 1024 * 1024
_POLL_SECONDS = 0.5
_PATIENCE_SECONDS = 300


@dataclass
class Report:
    group_id: str
    link: str
    added: list[Path] = field(default_factory=list)
    already_there: list[Path] = field(default_factory=list)
    not_photos: list[Path] = field(default_factory=list)
    failures: dict[Path, str] = field(default_factory=dict)
    taken_out: dict[Path, str] = field(default_factory=dict)
    """Files whose photos have been `deleted` from the group, or `moved` to another."""
    raw_of_pairs: list[Path] = field(default_factory=list)
    group_name: str = ""
    is_new_group: bool = False
    has_too_many_sections: bool = False
    refused_before: set[Path] = field(default_factory=set)
    """Those of the `failures` that were not sent, as an earlier run showed that they can be no photos."""


@dataclass(frozen=True)
class _File:
    path: Path
    size: int
    sha256: str
    section: str


def upload_folder(
    client: Client,
    folder: Path,
    *,
    group: str | None,
    name: str | None,
    parallel: int,
    day: date | None = None,
    add_again: bool = False,
    with_raw: bool = False,
    in_sections: bool = True,
) -> Report:
    """Without `group`, the server finds or makes the folder's group."""
    contents = contents_of(folder, with_raw=with_raw)
    if not contents.photos:
        raise ApiError(f"{folder} holds no file that ends in one of {', '.join(sorted(ENDINGS))}")
    # A mistake in the address or the token shows now, and not after a whole card has been read.
    target = client.call("GET", f"/v1/Group/{group}" if group else "/v1/me")
    columns = (TextColumn("{task.description:<10}"), BarColumn(), TaskProgressColumn(), TimeRemainingColumn())
    with Progress(*columns) as progress:

        def bar(description: str, total: int) -> Advance:
            task = progress.add_task(description, total=total, visible=total > 0)
            return lambda done: progress.advance(task, done)

        failures = dict(contents.unreadable)
        sections = contents.sections if in_sections else {}
        files = _read(contents.photos, sections, failures, bar("Reading", len(contents.photos)))
        found = (
            {"Group": target} if group else _group_for(client, name or name_of(folder.resolve()), files, day)
        )
        report = Report(
            found["Group"]["GroupId"],
            f"{client.url}/g/{found['Group']['Token']}",
            not_photos=contents.not_photos,
            failures=failures,
            raw_of_pairs=contents.raw_of_pairs,
            group_name=found["Group"]["Name"],
            is_new_group=found.get("IsNew", False),
        )
        missing = _missing(client, files, report)
        advance = bar("Uploading", sum(file.size for file in missing))
        sent = _send_all(client, missing, report, parallel, add_again, advance)
        advance = bar("Rendering", len(sent))
        for file, photo_id in sent.items():
            if failure := _await_rendering(client, photo_id):
                report.failures[file.path] = failure
            else:
                report.added.append(file.path)
            advance(1)
    return report


def _read(
    paths: list[Path], sections: dict[Path, str], failures: dict[Path, str], advance: Advance
) -> list[_File]:
    files = []
    for path in paths:
        try:
            with path.open("rb") as file:
                sha256 = hashlib.file_digest(file, "sha256").hexdigest()
                files.append(_File(path, file.tell(), sha256, sections.get(path, "")))
        except OSError as error:
            failures[path] = f"this file can't be read: {error.strerror}"
        advance(1)
    if not files:
        raise ApiError(f"{paths[0]}: {failures[paths[0]]}, nor can any other")
    return files


def _group_for(client: Client, name: str, files: list[_File], day: date | None) -> Any:
    hashes = sorted({file.sha256 for file in files})[: limits.PHOTOS_IN_GROUP]
    return client.call(
        "POST", "/v1/Group/Folder", {"Name": name, "Sha256s": hashes, "When": day and str(day)}
    )


def _missing(client: Client, files: list[_File], report: Report) -> list[_File]:
    """Leaves out what the group shows, however it came there. The server knows what it does not show."""
    listing = client.call("GET", f"/v1/Group/{report.group_id}/Photo")
    if "Photos" not in listing:
        raise ApiError("The group belongs to another organisation")
    known, missing = {photo.get("Sha256") for photo in listing["Photos"]}, []
    for file in files:
        if file.sha256 in known:
            report.already_there.append(file.path)
        else:
            missing.append(file)
            known.add(file.sha256)
    return missing


def _send_all(
    client: Client, files: list[_File], report: Report, parallel: int, add_again: bool, advance: Advance
) -> dict[_File, str]:
    names = {file.section for file in files if file.section}
    report.has_too_many_sections = len(names) > limits.SECTIONS_IN_GROUP
    sections = Sections(client, report.group_id) if names and not report.has_too_many_sections else None

    def send(file: _File) -> str | None:
        sender = send_in_parts if file.size > LARGE_BYTES else send_whole
        try:
            section_id = sections.id_of(file.section) if sections and file.section else 0
            return sender(
                client, report.group_id, file.path, advance, Claim(file.sha256, add_again, section_id)
            )
        except NotWanted as skipped:
            if skipped.standing == "present":
                report.already_there.append(file.path)
            elif skipped.standing == "refused":
                report.failures[file.path] = skipped.reason or "it was refused"
                report.refused_before.add(file.path)
            else:
                report.taken_out[file.path] = skipped.standing
            advance(file.size)
        except (ApiError, OSError) as error:
            report.failures[file.path] = str(error)
        return None

    with ThreadPoolExecutor(parallel) as pool:
        photo_ids = list(pool.map(send, files))
    if sections:
        left_out = {*report.taken_out, *report.refused_before}
        sections.drop_new_ones_but(file.section for file in files if file.path not in left_out)
    return {file: photo_id for file, photo_id in zip(files, photo_ids, strict=True) if photo_id}


def _await_rendering(client: Client, photo_id: str) -> str | None:
    """Why the photo failed, or None once it is ready."""
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while (photo := client.call("GET", f"/v1/Photo/{photo_id}"))["Status"] == "waiting":
        if time.monotonic() > deadline:
            raise ApiError("The files are uploaded, but rendering has stalled. Look at the render queue")
        time.sleep(_POLL_SECONDS)
    failure: str | None = photo.get("Error")
    return failure
