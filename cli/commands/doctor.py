from typing import Annotated

import typer

from ..terminal import fail

_COLOURS = {"ok": "green", "note": "yellow", "problem": "red"}
_INDENT = " " * 23


def doctor(
    stack: Annotated[str, typer.Option("--stack", "--stage", help="A stage, or a stack's name.")] = "prod",
) -> None:
    """Check an AWS account before a deploy, and the stack after one. It changes nothing.

    It checks Python 3.13, Node, the region, credentials, the CDK's bootstrap, and Lambda's concurrency quota
    against the options in this folder's cdk.json. No API tells an account's memory cap, so its advice on
    maxMemory goes by that quota and by the account's other functions.

    A check that your credentials may not make is reported as not checked. It exits with 1 if it finds a
    problem.
    """
    from ..deployment import NotConnected
    from ..doctor import Verdict, examine

    verdicts = set()
    try:
        for subject, finding in examine(stack):
            verdicts.add(finding.verdict)
            verdict = typer.style(f"{finding.verdict:<9}", fg=_COLOURS[finding.verdict])
            typer.echo(f"{verdict}{subject:<14}{finding.fact}")
            for line in finding.cure.splitlines():
                typer.secho(_INDENT + line, bold=True)
    except NotConnected as error:
        fail(str(error))
    if Verdict.PROBLEM in verdicts:
        raise typer.Exit(1)
