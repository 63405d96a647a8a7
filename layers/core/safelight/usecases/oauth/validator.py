"""What every grant tells oauthlib: how to read a request, and which app it comes from."""

import hmac
from collections.abc import Iterable, Mapping
from typing import Any

from oauthlib.common import Request
from oauthlib.oauth2.rfc6749.request_validator import RequestValidator

from safelight.foundation import clock
from safelight.foundation.ids import hash_of
from safelight.model.oauth import App
from safelight.stores import oauth as store

ACCESS_SECONDS = clock.HOUR


def as_request(parameters: Mapping[str, str], names: Iterable[str]) -> Any:
    """Only the named parameters: oauthlib would take `user` or `client` from a request too."""
    return Request("", "POST", {name: parameters[name] for name in names if parameters.get(name)})


def is_secret_of(app: App, secret: str) -> bool:
    return hmac.compare_digest(hash_of(secret), app.secret_hash)


class Validator(RequestValidator):  # type: ignore[misc]  # oauthlib has no types.
    def validate_client_id(self, client_id: str, request: Any, *_: Any, **__: Any) -> bool:
        request.client = request.client or store.find_app(client_id or "")
        return request.client is not None

    def authenticate_client(self, request: Any, *_: Any, **__: Any) -> bool:
        known = self.validate_client_id(request.client_id, request)
        return known and is_secret_of(request.client, request.client_secret or "")

    def get_default_redirect_uri(self, client_id: str, request: Any, *_: Any, **__: Any) -> str:
        registered = request.client.redirect_uris
        return str(registered[0]) if len(registered) == 1 else ""
