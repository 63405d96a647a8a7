"""Safelight's own spelling, and the one path that it shares with 500px."""

from dataclasses import replace

from safelight.foundation.declaration import Function, deployed
from safelight.web import Request
from safelight.web.oauth1 import is_oauth1
from safelight.web.plain import PLAIN


def _hands_to(request: Request) -> Function | None:
    """The CDN sends these straight there. The gateway alone can't see how a request is signed."""
    return deployed().oauth1_function_for(request.path) if is_oauth1(request) else None


ACCOUNTS = replace(PLAIN, hands_to=_hands_to, apps_may_write=False)
