import time
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from safelight.foundation import limits
from safelight.model.file_types import ENDINGS

from . import clips
from .client import ApiError, Client
from .contents import Contents
from .describing import Describer
from .late_folders import is_own_folder, late_section
from .outcome import Outcome
from .reading import File, photos_in, progress_bars, read
from .sections import Sections
from .sending import LARGE_BYTES, Advance, Claim, NotWanted, name_of, send_in_parts, send_whole

__all__ = ["ENDINGS", "LARGE_BYTES", "Report", "upload_folder"]

_POLL_SECONDS = 0.5
_PATIENCE_SECONDS = 300


@dataclass
class _Address:
    group_id: str
    link: str


@dataclass
class Report(Outcome, _Address):
    group_name: str = ""
    is_new_group: bool = False
    has_too_many_sections: bool = False
    namesake_id: str | None = None
    """Another folder's group of the same name and day, beside which this one is new."""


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
    contents = photos_in(client, folder, with_raw=with_raw)
    # A mistake in the address or the token shows now, and not after a whole card has been read.
    target = client.call("GET", f"/v1/Group/{group}" if group else "/v1/me")
    with progress_bars() as bar:
        report = Report("", "")
        files, sidecars = read(folder, contents, report, bar)
        found = (
            {"Group": target} if group else _group_for(client, name or name_of(folder.resolve()), files, day)
        )
        report.group_id, report.group_name = found["Group"]["GroupId"], found["Group"]["Name"]
        report.link = f"{client.url}/g/{found['Group']['Token']}"
        report.is_new_group = found.get("IsNew", False)
        report.namesake_id = found.get("Namesake", {}).get("GroupId")
        photos = _photos_in_group(client, report.group_id)
        describer, there = Describer(client, sidecars, report), _there(photos, files)
        report.already_there += [*(file.path for file in there), *(c for file in files for c in file.copies)]
        describer.describe_many(there, parallel, bar)
        missing = [file for file in files if file not in there]
        sections = contents.sections if in_sections else {}
        if group and in_sections and (late := _late_section(client, target, photos, contents, files)):
            sections = dict.fromkeys(contents.photos, late)
        names = {sections[file.path] for file in missing if file.path in sections}
        report.has_too_many_sections = len(names) > limits.SECTIONS_IN_GROUP
        sections = {} if report.has_too_many_sections else sections
        for some, (sending, waiting) in zip(clips.stills_then_clips(missing), clips.STEPS, strict=True):
            named = {file: sections.get(file.path, "") for file in some}
            advance = bar(sending, sum(file.size for file in some))
            sent, present = _send_all(client, named, report, describer, parallel, add_again, advance)
            there |= present
            motions = clips.motions_among(there)
            describer.describe({file: its_id for file, its_id in present.items() if file not in motions})
            _await_all(client, sent, report, bar(waiting, len(sent)))
            there |= sent
        clips.count_with_their_stills(clips.motions_among(there), report)
    return report


def _group_for(client: Client, name: str, files: list[File], day: date | None) -> Any:
    hashes = sorted({file.sha256 for file in files})[: limits.PHOTOS_IN_GROUP]
    return client.call(
        "POST", "/v1/Group/Folder", {"Name": name, "Sha256s": hashes, "When": day and str(day)}
    )


def _late_section(
    client: Client, group: Any, photos: list[Any], contents: Contents, files: list[File]
) -> str:
    sections = client.call("GET", f"/v1/Group/{group['GroupId']}/Section")["Sections"]
    return late_section(
        contents.folders,
        set(contents.sections.values()),
        group["Name"],
        [section["Name"] for section in sections],
        is_own=is_own_folder({file.sha256 for file in files}, photos),
    )


def _photos_in_group(client: Client, group_id: str) -> list[Any]:
    listing = client.call("GET", f"/v1/Group/{group_id}/Photo")
    if "Photos" not in listing:
        raise ApiError("The group belongs to another organisation")
    return list(listing["Photos"])


def _there(photos: list[Any], files: list[File]) -> dict[File, str]:
    """What the group shows, however it came there. The server knows what it does not show."""
    known = {photo.get("Sha256"): photo["PhotoId"] for photo in photos}
    return {file: known[file.sha256] for file in files if file.sha256 in known}


def _send_all(
    client: Client,
    files: dict[File, str],
    report: Report,
    describer: Describer,
    parallel: int,
    add_again: bool,
    advance: Advance,
) -> tuple[dict[File, str], dict[File, str]]:
    """Takes each file with its section's name. Returns the ids of those sent, and of those present."""
    sections = Sections(client, report.group_id) if any(files.values()) else None
    present: dict[File, str] = {}

    def send(file: File) -> str | None:
        sender = send_in_parts if file.size > LARGE_BYTES else send_whole
        try:
            section_id = sections.id_of(files[file]) if sections and files[file] else 0
            claim = Claim(file.sha256, add_again, section_id, lambda its: describer.describe({file: its}))
            return sender(client, report.group_id, file.path, advance, claim)
        except NotWanted as skipped:
            if skipped.standing == "present":
                report.already_there.append(file.path)
                present[file] = skipped.photo_id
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
        sections.drop_new_ones_but(name for file, name in files.items() if file.path not in left_out)
    return {file: photo_id for file, photo_id in zip(files, photo_ids, strict=True) if photo_id}, present


def _await_all(client: Client, sent: Mapping[File, str], report: Report, advance: Advance) -> None:
    for file, photo_id in sent.items():
        photo = _await_rendering(client, photo_id, file)
        if failure := photo.get("Error"):
            report.failures[file.path] = failure
        elif photo["PhotoId"] != photo_id:
            report.motions.append(file.path)
        else:
            report.added.append(file.path)
            if problem := photo.get("VideoProblem"):
                report.unplayable[file.path] = problem
        advance(1)


def _await_rendering(client: Client, photo_id: str, file: File) -> Any:
    """The photo, once it is ready or has failed. For a Live Photo's motion, that is its still."""
    started, patience = time.monotonic(), clips.PATIENCE_SECONDS if file.is_clip else _PATIENCE_SECONDS
    while (photo := client.call("GET", f"/v1/Photo/{photo_id}"))["Status"] == "waiting":
        if (waited := time.monotonic() - started) > patience:
            work, queue = ("converting", "video") if file.is_clip else ("rendering", "render")
            raise ApiError(f"The files are uploaded, but {work} has stalled. Look at the {queue} queue")
        time.sleep(clips.pause_after(waited, _POLL_SECONDS))
    return photo
