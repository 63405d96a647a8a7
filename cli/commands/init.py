import json
from typing import Annotated

import typer

from ..terminal import fail


def init(
    stack: Annotated[str, typer.Option("--stack", "--stage", help="A stage, or a stack's name.")] = "prod",
    organisation: Annotated[
        str, typer.Option(metavar="NAME", help="The first organisation's name, which is also its watermark.")
    ] = "Safelight Studio",
    timezone: Annotated[str, typer.Option(help="Its time zone, such as America/Vancouver.")] = "UTC",
    email: Annotated[
        str | None, typer.Option(help="Also adds an admin with this address, and a token.")
    ] = None,
    replace_operator_key: Annotated[
        bool, typer.Option("--replace-operator-key", help="Only issues an operator key, and revokes the old.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Prints JSON.")] = False,
) -> None:
    """Print the first keys of a deployed stack. They are shown only this once.

    A second run changes nothing.
    """
    from botocore.exceptions import BotoCoreError, ClientError

    from safelight.foundation.errors import Refusal
    from safelight.usecases.accounts import credentials

    from ..deployment import NotConnected, connect

    try:
        deployment = connect(stack)
        old_keys = credentials.operator_keys()
        if old_keys and not replace_operator_key:
            fail(
                f"{deployment.stack_name} already has its keys, so nothing was changed. "
                "If the operator key is lost or has leaked, add --replace-operator-key"
            )
        founded = {} if replace_operator_key else _found(organisation.strip(), timezone, email)
        # The operator key marks the stack as set up. It comes last, so a failed run can be repeated.
        operator_key = credentials.issue_operator_key().secret
        _show({"url": deployment.url, "operator_key": operator_key, **founded}, as_json)
        for old in old_keys:
            credentials.revoke(old.kind, old.holder, old.id)
    except (NotConnected, Refusal, BotoCoreError, ClientError) as error:
        fail(str(error))


def _found(name: str, timezone: str, email: str | None) -> dict[str, str]:
    from safelight.access import Caller
    from safelight.model.accounts import Role
    from safelight.usecases.accounts import members, organisations

    if not name:
        fail("--organisation needs a name")
    if email is not None and not all(email.strip().partition("@")):
        fail(f"--email: {email!r} is not an email address")
    founded = organisations.create(name, timezone)
    keys = {"organisation": str(founded.organisation.id), "api_key": founded.api_key}
    if email:
        key = Caller.api_key_of(founded.organisation.id)
        admin = members.add(key, founded.organisation.id, "Admin", "", email.strip(), Role.ADMIN)
        keys["token"] = members.issue_token(key, admin.id).secret
    return keys


def _show(keys: dict[str, str], as_json: bool) -> None:
    lines = (f"{name:<14}{value}" for name, value in keys.items())
    typer.echo(json.dumps(keys, indent=2) if as_json else "\n".join(lines))
