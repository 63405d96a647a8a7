"""An app trades its own secret for a token, with no member behind it."""

from typing import Any

from oauthlib.oauth2.rfc6749.grant_types import ClientCredentialsGrant
from oauthlib.oauth2.rfc6749.tokens import BearerToken

from safelight.foundation import clock
from safelight.foundation.ids import hash_of
from safelight.foundation.storage import commit
from safelight.model.oauth import SCOPE_NAMES, ClientToken, Scope
from safelight.stores import oauth as store
from safelight.stores.oauth_secrets import new_for_client
from safelight.usecases.oauth.validator import ACCESS_SECONDS, Validator


def grant(request: Any) -> tuple[str, int]:
    """oauthlib's answer, and its status."""
    validator = _OwnSecret()
    makers = BearerToken(validator, token_generator=lambda _: new_for_client(), expires_in=ACCESS_SECONDS)
    _, body, status = ClientCredentialsGrant(validator).create_token_response(request, makers)
    return body, status


def revoke(secret: str) -> None:
    if token := store.find_client_token(secret):
        commit(store.client_tokens.remove(store.client_tokens.key(token)))


class _OwnSecret(Validator):
    def validate_grant_type(self, client_id: str, grant_type: str, client: Any, *_: Any, **__: Any) -> bool:
        return client.own_scope is not None

    def get_default_scopes(self, client_id: str, request: Any, *_: Any, **__: Any) -> list[str]:
        return ["read", "write"] if request.client.own_scope is Scope.WRITE else ["read"]

    def validate_scopes(self, client_id: str, scopes: Any, client: Any, *_: Any, **__: Any) -> bool:
        return SCOPE_NAMES.keys() >= set(scopes) and bool(Scope.of(scopes) <= client.own_scope)

    def save_token(self, token: Any, request: Any, *_: Any, **__: Any) -> None:
        app = request.client
        issued = ClientToken(
            secret_hash=hash_of(token["access_token"]),
            client_id=app.client_id,
            organisation_id=app.organisation_id,
            app_revision=app.revision,
            scope=Scope.of(request.scopes),
            expires_at=clock.now() + ACCESS_SECONDS,
        )
        commit(store.client_tokens.overwrite(issued))
