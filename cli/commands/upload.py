from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

from ..terminal import counted, fail, warn
from .serve import DEFAULT_PORT

if TYPE_CHECKING:
    from ..uploading import LibraryReport, Report

SANDBOX_URL = f"http://127.0.0.1:{DEFAULT_PORT}"


def _a_folder(path: Path) -> Path:
    from ..uploading.contents import is_packed
    from ..uploading.reading import UNPACKING

    if not path.is_dir():
        raise typer.BadParameter(
            f"it is still packed. {UNPACKING}" if is_packed(path) else "it is not a folder"
        )
    return path


def upload(
    folder: Annotated[
        Path, typer.Argument(exists=True, callback=_a_folder, help="Read with its subfolders.")
    ],
    token: Annotated[str, typer.Option(envvar="SAFELIGHT_TOKEN", help="A member's token or an API key.")],
    url: Annotated[str, typer.Option(envvar="SAFELIGHT_URL", help="The API's base URL.")] = SANDBOX_URL,
    group: Annotated[str | None, typer.Option(help="The UUID or token of the group to add to.")] = None,
    name: Annotated[str | None, typer.Option(help="Or the group's name. Default: the folder's.")] = None,
    parallel: Annotated[int, typer.Option(min=1, max=32, help="Files sent at once.")] = 6,
    date: Annotated[
        datetime | None,
        typer.Option(
            formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="Sets its day. Default: that of its photos."
        ),
    ] = None,
    sections: Annotated[
        bool | None, typer.Option(help="Makes a section of each subfolder, as it does by default.")
    ] = None,
    with_raw: Annotated[
        bool, typer.Option("--with-raw", help="Sends both files of a RAW+JPEG pair, and not the JPEG alone.")
    ] = False,
    add_again: Annotated[
        bool,
        typer.Option(
            "--add-again", help="Also sends files that were refused, or whose photos were deleted or moved."
        ),
    ] = False,
    library: Annotated[
        bool, typer.Option("--library", help="Sends to your own library, privately, and not to a group.")
    ] = False,
    albums: Annotated[
        bool | None,
        typer.Option(help="With --library, makes an album of each folder, as it does by default."),
    ] = None,
) -> None:
    """Upload a folder of photos and clips to a group or your library. A second run sends what is missing."""
    from ..uploading import ApiError, Client, upload_folder, upload_to_library

    of_groups = {"--group": group, "--name": name, "--date": date, _flag("sections", sections): sections}
    if library and (wrong := [flag for flag, value in of_groups.items() if value is not None]):
        fail(f"{wrong[0]} is for a group, and can't be used with --library")
    if albums is not None and not library:
        fail(f"{_flag('albums', albums)} can be used only with --library")
    if group and date:
        fail("--date can't be used with --group. Change that group's date in the studio")
    try:
        if library:
            _end_in_library(
                upload_to_library(
                    Client(url, token),
                    folder,
                    parallel=parallel,
                    add_again=add_again,
                    with_raw=with_raw,
                    in_albums=albums is not False,
                )
            )
        report = upload_folder(
            Client(url, token),
            folder,
            group=group,
            name=name,
            parallel=parallel,
            day=date.date() if date else None,
            add_again=add_again,
            with_raw=with_raw,
            in_sections=sections is not False,
        )
    except ApiError as error:
        fail(str(error))
    print_report(report)
    typer.echo(f"Name:  {report.group_name}{' (new)' if report.is_new_group else ''}")
    typer.echo(f"Group: {report.group_id}\nLink:  {report.link}")
    if report.namesake_id:
        warn(
            "Another folder of this name has a group of the same day, so this one got its own. If both are "
            f"of one shoot, delete the new group and run this again with --group {report.namesake_id}"
        )
    if report.failures:
        raise typer.Exit(1)


def _flag(name: str, is_on: bool | None) -> str:
    return f"--{name}" if is_on else f"--no-{name}"


def _end_in_library(report: "LibraryReport") -> NoReturn:
    from ..uploading.telling import print_outcome

    print_outcome(report)
    if report.albums:
        new = sum(album.is_new for album in report.albums)
        typer.echo(f"{counted(new, 'album')} made, {len(report.albums) - new:,} already there.")
    if not report.may_make_albums:
        warn("No album was made, as this API key lacks `content_edit_any`")
    for reason in report.unfinished:
        warn(f"{reason}. Run this again to go on")
    raise typer.Exit(1 if report.failures or report.unfinished else 0)


def print_report(report: "Report") -> None:
    from ..uploading.telling import print_outcome

    if report.has_too_many_sections:
        warn("There are more subfolders than a group can have sections, so none was made")
    print_outcome(report)
