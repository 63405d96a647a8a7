"""The `safelight` command."""

from typing import Annotated

import typer

from .commands.backup import export, import_
from .commands.demo import demo
from .commands.doctor import doctor
from .commands.ingest import ingest
from .commands.init import init
from .commands.issue_key import issue_key
from .commands.render import render
from .commands.serve import serve
from .commands.upload import upload
from .commands.waiting import waiting
from .help_pages import Command, Group

app = typer.Typer(
    help="A photo backend for your own AWS account.",
    cls=Group,
    rich_markup_mode=None,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        typer.echo(f"safelight {version('safelight')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version and exit."),
    ] = False,
) -> None:
    pass


for command in (demo, serve, upload, ingest, render, doctor, init, issue_key, export):
    app.command(cls=Command)(command)
app.command("import", cls=Command)(import_)
app.command(cls=Command)(waiting)
