"""How far an app's token goes. Within its scope, an app may do what its member may."""

from safelight.access.caller import Caller
from safelight.foundation.errors import Forbidden
from safelight.model.oauth import Scope

_NAMES = {Scope.READ: "content.read", Scope.WRITE: "content.write"}


def require_scope(caller: Caller, needed: Scope) -> None:
    if caller.scope is not None and caller.scope < needed:
        raise Forbidden(f"This needs the scope {_NAMES[needed]}, which the app's token does not have")


def require_no_app(caller: Caller) -> None:
    """Otherwise an app could make itself a credential that outlives its consent."""
    if caller.scope is not None:
        raise Forbidden("An app's token can't change members, credentials or apps. Use a member's own token")
