from collections import defaultdict
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..terminal import counted, fail, warn
from .serve import DEFAULT_PORT

if TYPE_CHECKING:
    from ..uploading import Report

SANDBOX_URL = f"http://127.0.0.1:{DEFAULT_PORT}"
_MOST_NAMED = 3


def upload(
    folder: Annotated[Path, typer.Argument(exists=True, file_okay=False, help="Read with its subfolders.")],
    token: Annotated[str, typer.Option(envvar="SAFELIGHT_TOKEN", help="A member's token or an API key.")],
    url: Annotated[str, typer.Option(envvar="SAFELIGHT_URL", help="The API's base URL.")] = SANDBOX_URL,
    group: Annotated[str | None, typer.Option(help="The UUID or token of the group to add to.")] = None,
    name: Annotated[str | None, typer.Option(help="Or the group's name. Default: the folder's.")] = None,
    parallel: Annotated[int, typer.Option(min=1, max=32, help="Files sent at once.")] = 6,
    date: Annotated[
        datetime | None,
        typer.Option(
            formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="Its day. Default: that of its photos."
        ),
    ] = None,
    sections: Annotated[bool, typer.Option(help="Makes a section of each subfolder.")] = True,
    with_raw: Annotated[
        bool, typer.Option("--with-raw", help="Sends both files of a RAW+JPEG pair, and not the JPEG alone.")
    ] = False,
    add_again: Annotated[
        bool,
        typer.Option(
            "--add-again", help="Also sends files that were refused, or whose photos were deleted or moved."
        ),
    ] = False,
) -> None:
    """Upload a folder of photos to a group. Run again, it sends only what is missing."""
    from ..uploading import ApiError, Client, upload_folder

    if group and date:
        fail("--date can't be used with --group. Change that group's date in the studio")
    try:
        report = upload_folder(
            Client(url, token),
            folder,
            group=group,
            name=name,
            parallel=parallel,
            day=date.date() if date else None,
            add_again=add_again,
            with_raw=with_raw,
            in_sections=sections,
        )
    except ApiError as error:
        fail(str(error))
    print_report(report)
    typer.echo(f"Name:  {report.group_name}{' (new)' if report.is_new_group else ''}")
    typer.echo(f"Group: {report.group_id}\nLink:  {report.link}")
    if report.failures:
        raise typer.Exit(1)


def print_report(report: "Report") -> None:
    _warn_of_other_files(report.not_photos)
    if report.raw_of_pairs:
        warn(f"{counted(len(report.raw_of_pairs), 'RAW file')} with a JPEG: left out. --with-raw sends both")
    if report.has_too_many_sections:
        warn("There are more subfolders than a group can have sections, so none was made")
    for path, reason in sorted(report.failures.items()):
        warn(f"{typer.format_filename(path)}: {reason}")
    if report.refused_before:
        refused = counted(len(report.refused_before), "file")
        warn(f"{refused} refused before: not sent again. --add-again tries once more")
    for path, standing in sorted(report.taken_out.items()):
        warn(f"{typer.format_filename(path)}: left out, as its photo was {standing}. --add-again adds it")
    added, there, failed = len(report.added), len(report.already_there), len(report.failures)
    typer.echo(f"{counted(added, 'photo')} added, {there:,} already there, {failed:,} failed.")


def _warn_of_other_files(paths: list[Path]) -> None:
    """A shoot may have a sidecar for each photo, and these must not bury what went wrong."""
    by_ending = defaultdict(list)
    for path in paths:
        by_ending[path.suffix.lower()].append(typer.format_filename(path))
    for names in by_ending.values():
        if len(names) > _MOST_NAMED:
            warn(f"{names[0]} and {len(names) - 1:,} like it: left out, as their names are not photos'")
            continue
        for name in names:
            warn(f"{name}: left out, as its name is not a photo's")
