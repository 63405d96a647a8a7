from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..terminal import counted, fail, warn

if TYPE_CHECKING:
    from ..backup import Manifest

SandboxUrl = Annotated[str | None, typer.Option(metavar="URL", help="The URL of a running sandbox.")]
Stack = Annotated[
    str | None, typer.Option(help="Or a deployed stack or stage, reached with your AWS credentials.")
]


def export(
    folder: Annotated[Path, typer.Argument(file_okay=False, help="A new or empty folder.")],
    sandbox: SandboxUrl = None,
    stack: Stack = None,
    update: Annotated[
        bool, typer.Option("--update", help="Replace the export there, copying only new files.")
    ] = False,
    even_if_busy: Annotated[
        bool,
        typer.Option(
            "--even-if-busy", help="Finish though records keep changing, and record settled: false."
        ),
    ] = False,
) -> None:
    """Write all records, originals and renditions to a folder.

    It reads the records again after the files, up to three times, until they stand still. With
    --even-if-busy, what changed meanwhile may be in the export only in part. Only its owner can read the
    folder.
    """
    from ..backup import export_to, has_export

    if has_export(folder) and not update:
        fail(f"{folder} already holds an export. Name another folder, or pass --update to replace it.")
    with connected(sandbox, stack):
        _report("Exported", export_to(folder, even_if_busy=even_if_busy))


def import_(
    folder: Annotated[Path, typer.Argument(exists=True, file_okay=False, help="An export.")],
    sandbox: SandboxUrl = None,
    stack: Stack = None,
) -> None:
    """Restore an export, with its ids, tokens and links."""
    from ..backup import import_from
    from ..backup.report import what_waits

    with connected(sandbox, stack):
        imported = import_from(folder)
        _report("Imported", imported)
        for text in filter(None, (*imported.notes, what_waits(target_option(sandbox, stack)))):
            typer.echo(f"\n{text}")


def target_option(sandbox: str | None, stack: str | None) -> str:
    return f"--sandbox {sandbox}" if sandbox else f"--stack {stack}"


@contextmanager
def connected(sandbox: str | None, stack: str | None) -> Iterator[None]:
    from botocore.exceptions import BotoCoreError, ClientError

    from safelight.foundation.errors import Refusal

    from ..backup import BackupError
    from ..deployment import NotConnected, connect

    try:
        if sandbox and not stack:
            _connect_to_sandbox(sandbox)
        elif stack and not sandbox:
            connect(stack)
        else:
            fail("Give either --sandbox URL or --stack NAME.")
        yield
    except (BackupError, NotConnected, Refusal, BotoCoreError, ClientError, OSError) as error:
        fail(str(error))


def _connect_to_sandbox(url: str) -> None:
    import httpx

    from ..sandbox import environment, gateway

    url = url if "://" in url else f"http://{url}"
    try:
        environment.enter(httpx.get(url.rstrip("/") + gateway.STORAGE_PATH).raise_for_status().text)
    except (httpx.HTTPError, httpx.InvalidURL):
        fail(f"No sandbox answers at {url}.")


def _report(verb: str, manifest: "Manifest") -> None:
    typer.echo(f"{verb} {counted(manifest.rows, 'record')} and {counted(manifest.originals, 'original')}.")
    if not manifest.settled:
        warn("Records changed during this export, so what changed then may be in it only in part.")
