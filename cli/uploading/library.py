"""Uploads a folder to the caller's own library, through `/v2`."""

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from .albums import Albums, Filled, Folder, folders_of
from .client import ApiError, Client
from .describing import Describer
from .offering import Offerer
from .outcome import Outcome
from .reading import Bar, File, photos_in, progress_bars, read
from .sending import Advance

_CHECKED_AT_ONCE = 1000
_POLL_SECONDS = 1.0
_PATIENCE_SECONDS = 300


@dataclass
class LibraryReport(Outcome):
    albums: list[Filled] = field(default_factory=list)
    may_make_albums: bool = True
    unfinished: list[str] = field(default_factory=list)
    """What is left for another run, and why."""


def upload_to_library(
    client: Client,
    folder: Path,
    *,
    parallel: int,
    add_again: bool = False,
    with_raw: bool = False,
    in_albums: bool = True,
) -> LibraryReport:
    contents, report = photos_in(folder, with_raw=with_raw), LibraryReport()
    # A mistake in the address or the token shows now, and not after a whole Takeout has been read.
    me = client.call("GET", "/v2/me")
    if "photo_upload" not in me["permissions"]:
        raise ApiError("This credential may not add photos: it lacks `photo_upload`")
    with progress_bars() as bar:
        files, sidecars = read(folder, contents, report, bar)
        describer = Describer(client, sidecars, report)
        there, restored, missing = _sort_out(client, files, report, add_again)
        describer.describe_many(there | restored, parallel, bar)

        offerer = Offerer(client, describer, report, bar("Uploading", sum(file.size for file in missing)))
        offerer.send_all(missing, parallel)
        if offerer.untried:
            report.unfinished.append(
                f"{offerer.untried:,} more files were not tried, as one after another failed"
            )
        try:
            _await_rendering(client, offerer.sent, report, bar("Rendering", len(offerer.sent)))
        except ApiError as error:
            report.unfinished.append(f"The files are uploaded, but not all are rendered. {error}")
        there |= offerer.there
        report.already_there = [file.path for file in there]
        added = set(report.added)
        new = {file: its_id for file, its_id in (restored | offerer.sent).items() if file.path in added}
        if in_albums:
            _fill_albums(client, me, folders_of(contents.photos, files, sidecars), there, new, report, bar)
    return report


def _fill_albums(
    client: Client,
    me: Any,
    folders: list[Folder],
    there: dict[File, str],
    new: dict[File, str],
    report: LibraryReport,
    bar: Bar,
) -> None:
    if not folders:
        return
    if me["id"] == me["organisation"] and "content_edit_any" not in me["permissions"]:
        report.may_make_albums = False
        return
    photo_ids, advance = there | new, bar("Albums", len(folders))
    gone = {file for each in folders for file in each.files.values() if file.path in report.taken_out}
    try:
        albums = Albums(client, me, folders)
        for folder in folders:
            if any(file in photo_ids for file in folder.files.values()):
                report.albums.append(albums.fill(folder, photo_ids, new.keys(), gone))
            advance(1)
    except ApiError as error:
        report.unfinished.append(f"Not all albums are made. {error}")


def _sort_out(
    client: Client, files: list[File], report: LibraryReport, add_again: bool
) -> tuple[dict[File, str], dict[File, str], list[File]]:
    """The photos that are there and those that are restored, with their ids, and the files to offer."""
    there, restored, missing = {}, {}, []
    for start in range(0, len(files), _CHECKED_AT_ONCE):
        some = files[start : start + _CHECKED_AT_ONCE]
        answer = _check(client, some, with_purged=True)
        purged = set(answer["purged"])
        for file in some:
            photo = answer["found"].get(file.sha256, {"state": "purged" if file.sha256 in purged else "new"})
            try:
                match photo["state"], add_again:
                    case "ready", _:
                        there[file] = photo["id"]
                    case "trashed" | "purged", False:
                        report.taken_out[file.path] = "deleted"
                    case "trashed", True:
                        client.call("POST", f"/v2/photos/{photo['id']}/restore")
                        restored[file] = photo["id"]
                        report.added.append(file.path)
                    case "failed", True:
                        client.call("DELETE", f"/v2/photos/{photo['id']}")
                        missing.append(file)
                    case _:
                        missing.append(file)
            except ApiError as error:
                report.failures[file.path] = str(error)
    return there, restored, missing


def _check(client: Client, files: Sequence[File], **more: bool) -> Any:
    return client.call("POST", "/v2/photos/check", {"sha256s": [file.sha256 for file in files], **more})


def _await_rendering(client: Client, sent: dict[File, str], report: LibraryReport, advance: Advance) -> None:
    """Asks about a thousand at a time."""
    waiting, deadline = dict(sent), time.monotonic() + _PATIENCE_SECONDS
    while waiting:
        some = list(islice(waiting, _CHECKED_AT_ONCE))
        found, before = _check(client, some)["found"], len(waiting)
        for file in some:
            photo_id, state = waiting.pop(file), found.get(file.sha256, {}).get("state")
            if state == "waiting":
                waiting[file] = photo_id  # Last, so that those that are stuck hide no others.
            elif state == "ready":
                report.added.append(file.path)
            elif state == "failed":
                report.failures[file.path] = _failure_of(client, photo_id)
            else:
                report.taken_out[file.path] = "deleted"
        ended = before - len(waiting)
        advance(ended)
        if ended:
            deadline = time.monotonic() + _PATIENCE_SECONDS
        elif time.monotonic() > deadline:
            raise ApiError("Rendering has stalled. Look at the render queue")
        if waiting and ended < len(some) / 2:
            time.sleep(_POLL_SECONDS)


def _failure_of(client: Client, photo_id: str) -> str:
    with suppress(ApiError):  # An API key that may only upload learns the cause when it offers the file.
        if failure := client.call("GET", f"/v2/photos/{photo_id}?fields=failure")["failure"]:
            return str(failure)
    return "it was not taken. Run this again to send it once more, or to learn why"
