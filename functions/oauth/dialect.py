"""RFC 6749's errors: `{"error": "…", "error_description": "…"}`."""

from typing import Self

from safelight.foundation.errors import Refusal
from safelight.model.oauth import OAuthRefusal
from safelight.web import Dialect, Outgoing, Request, parameters
from safelight.web.oauth1 import is_oauth1
from safelight.web.parameters import Event

from . import xauth

_BY_STATUS = {401: "invalid_token", 403: "access_denied", 500: "server_error", 503: "temporarily_unavailable"}


class OAuthError(Outgoing):
    error: str
    error_description: str

    @classmethod
    def of(cls, refusal: Refusal) -> Self:
        named = refusal.error if isinstance(refusal, OAuthRefusal) else _BY_STATUS.get(refusal.status)
        return cls(error=named or "invalid_request", error_description=refusal.message)


def _prepare(request: Request, event: Event) -> None:
    """500px's path is also Hail's. Its clients may sign in the header, the query or the form."""
    if request.path in ("/v1/oauth/access_token", "/v1/oauth/request_token"):
        fields = parameters.form_of(event, request)
        parameters.add_to_query(request, [field for field in fields if field[0].startswith("oauth_")])
    if request.path == "/v1/oauth/access_token" and is_oauth1(request):
        request.path = xauth.PATH


OAUTH = Dialect(OAuthError, prepare=_prepare, apps_may_write=False)
