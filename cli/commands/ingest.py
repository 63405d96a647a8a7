from typing import Annotated, Literal

import typer

from ..terminal import fail
from .upload import SANDBOX_URL

Albums = Literal["takeout", "folders", "none"]
Visibility = Literal["private", "organisation", "public"]


def ingest(
    source: Annotated[
        str, typer.Argument(metavar="s3://BUCKET/FOLDER", help="The stack's ingestFrom names it.")
    ],
    token: Annotated[str, typer.Option(envvar="SAFELIGHT_TOKEN", help="An admin's token or an API key.")],
    url: Annotated[str, typer.Option(envvar="SAFELIGHT_URL", help="The API's base URL.")] = SANDBOX_URL,
    dry_run: Annotated[
        bool,
        typer.Option("--dry-run", help="Gives the count and the cost. It can't see duplicates or damage."),
    ] = False,
    albums: Annotated[
        Albums | None,
        typer.Option(
            help="takeout (the default: a Takeout's albums), folders (also one for each folder) or none."
        ),
    ] = None,
    author: Annotated[str | None, typer.Option(metavar="ID", help="The member who gets the photos.")] = None,
    group: Annotated[str | None, typer.Option(metavar="UUID", help="Puts them on sale there.")] = None,
    visibility: Annotated[
        Visibility | None,
        typer.Option(help="private (the default), organisation (the default with --group) or public."),
    ] = None,
    wait: Annotated[bool, typer.Option(help="Watches it to its end.")] = True,
    pause: Annotated[
        bool, typer.Option("--pause", help="Pauses it. The command without this resumes.")
    ] = False,
) -> None:
    """Import the photos of a folder in S3. Run again, it takes only what is new.

    It also watches an import that is running, and resumes one that is paused or has failed. It exits with 1
    if the import stopped short, or if a file that should have been a photo did not become one.
    """
    from .. import ingesting
    from ..uploading import ApiError, Client

    given = {"albums": albums, "author": author, "group": group, "visibility": visibility}
    settings = {name: value.strip().lower() for name, value in given.items() if value}
    if pause and (dry_run or settings):
        fail("--pause takes only the source")
    try:
        client = Client(url, token)
        if pause:
            ingesting.pause(client, source)
            return
        started = ingesting.start_or_resume(client, source, settings, dry_run=dry_run)
        if wait and not ingesting.report(client, ingesting.watch(client, started)):
            raise typer.Exit(1)
    except ApiError as error:
        fail(str(error))
