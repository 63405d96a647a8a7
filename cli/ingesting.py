"""Starts an import from S3 and watches it, through the public API alone."""

import time
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import typer
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

from safelight.foundation.sources import Source
from safelight.model.ingests import Why

from .terminal import counted, warn
from .uploading import ApiError, Client

Import = dict[str, Any]

_FIRST_POLL_SECONDS, _LONGEST_POLL_SECONDS = 0.2, 5
_MOST_NAMED = 10
# A photo, or what was said of it, did not come.
_FAILURES = {Why.TOO_LARGE, Why.ARCHIVED, Why.UNREADABLE, Why.CHANGED, Why.REFUSED, Why.SIDECAR_BROKEN}


def start_or_resume(client: Client, source: str, settings: Mapping[str, str], *, dry_run: bool) -> Import:
    for earlier in _unfinished(client, source):
        if earlier["dry_run"] != dry_run:
            continue
        if differing := [name for name, value in settings.items() if earlier[name] != value]:
            raise ApiError(
                f"The import {earlier['id']} of this source is unfinished, and has another --{differing[0]}. "
                f"Leave that out to go on, or end it with DELETE {_path_of(earlier)}"
            )
        typer.echo(f"Going on with the import {earlier['id']}.")
        return dict(client.call("POST", f"{_path_of(earlier)}/resume"))
    started: Import = client.call("POST", "/v2/imports", {"source": source, "dry_run": dry_run, **settings})
    typer.echo(f"Started the {'dry run' if dry_run else 'import'} {started['id']} of {started['source']}")
    return started


def pause(client: Client, source: str) -> None:
    unfinished = _unfinished(client, source)
    if not unfinished:
        raise ApiError(f"No import of {source} is under way")
    for each in unfinished:
        client.call("POST", f"{_path_of(each)}/pause")
        typer.echo(f"The import {each['id']} is paused. To go on, run the command without --pause.")


def watch(client: Client, latest: Import) -> Import:
    columns = (TextColumn("{task.description:<10}"), BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    seconds = _FIRST_POLL_SECONDS
    try:
        with Progress(*columns, transient=True) as progress:
            task = progress.add_task("Counting", total=None)
            while latest["state"] == "running":
                counts, phase = latest["counts"], latest["phase"]
                taken = counts["new" if latest["dry_run"] else "added"]
                done = taken + counts["already_there"] + counts["sidecars"] + counts["left_out"]
                if phase == "counting":
                    progress.update(task, completed=counts["files"])
                else:
                    progress.update(task, description=phase.title(), total=counts["files"], completed=done)
                time.sleep(seconds := min(seconds * 1.2, _LONGEST_POLL_SECONDS))
                latest = client.call("GET", _path_of(latest))
    except KeyboardInterrupt:
        warn("The import goes on. Run the command again to watch it, or with --pause to pause it.")
        raise typer.Exit(130) from None
    return latest


def report(client: Client, ended: Import) -> bool:
    """Whether every photo came, or would."""
    counts, cost = ended["counts"], ended["estimate"]
    has_failures = _warn_of_left_out(client, ended)
    others = f"{counts['already_there']:,} already there, {counts['left_out']:,} left out"
    if ended["dry_run"]:
        size = f"{counts['new_bytes'] / 2**30:,.2f} GB"
        typer.echo(f"{counted(counts['new'], 'photo')} to add ({size}), {others}. Nothing was imported.")
        once, monthly = _dollars(cost["once_usd"]), _dollars(cost["monthly_usd"])
        typer.echo(f"It would cost {once} once, and {monthly} a month at first, at list prices in us-east-1.")
    else:
        typer.echo(f"{counted(counts['added'], 'photo')} added, {others}.")
    if ended["state"] != "done":
        warn(f"{ended['failure'] or 'The import has been paused'}. Run the command again to go on.")
    return ended["state"] == "done" and (ended["dry_run"] or not has_failures)


def _warn_of_left_out(client: Client, ended: Import) -> bool:
    """Names a few of each kind, so that a million duplicates don't bury one damaged file."""
    path, named = f"{_path_of(ended)}/left-out", Counter[str]()
    for file in _items(client, path):
        named[file["code"]] += 1
        if named[file["code"]] <= _MOST_NAMED:
            warn("".join(filter(str.isprintable, f"{file['key']}: {file['reason']}")))
    if more := ended["counts"]["left_out"] - sum(min(count, _MOST_NAMED) for count in named.values()):
        warn(f"{more:,} more are left out. GET {path} lists them all, or with ?code= those of one kind")
    return not _FAILURES.isdisjoint(named)


def _unfinished(client: Client, source: str) -> list[Import]:
    try:
        wanted = str(Source.read(source))
    except ValueError as error:
        raise ApiError(f"{source}: {error}") from None
    return [
        each for each in _items(client, "/v2/imports") if each["source"] == wanted and each["state"] != "done"
    ]


def _items(client: Client, path: str) -> Iterator[Any]:
    query = "limit=1000"
    while True:
        page = client.call("GET", f"{path}?{query}")
        yield from page["items"]
        if not page["next"]:
            return
        query = f"limit=1000&cursor={page['next']}"


def _path_of(record: Import) -> str:
    return f"/v2/imports/{record['id']}"


def _dollars(amount: float) -> str:
    return "under $0.01" if amount < 0.01 else f"about ${amount:,.2f}"
