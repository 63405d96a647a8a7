"""The second leg: an app trades its code, or a refresh token, for tokens."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from oauthlib.oauth2.rfc6749 import errors
from oauthlib.oauth2.rfc6749.grant_types import AuthorizationCodeGrant, RefreshTokenGrant
from oauthlib.oauth2.rfc6749.tokens import BearerToken

from safelight.foundation import clock
from safelight.foundation.ids import hash_of
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import retry_when_stale
from safelight.model.audit import SYSTEM
from safelight.model.oauth import SCOPE_NAMES, AccessToken, Authorisation, OAuthRefusal, Scope
from safelight.stores import accounts
from safelight.stores import oauth as store
from safelight.stores.oauth_secrets import (
    CLIENT_PREFIX,
    access_token_for,
    authorisation_named_by,
    refresh_token_for,
)
from safelight.usecases.accounts import app_tokens
from safelight.usecases.oauth import authorisations, client_credentials, families
from safelight.usecases.oauth.families import Standing
from safelight.usecases.oauth.validator import ACCESS_SECONDS, Validator, as_request, is_secret_of

REFRESH_SECONDS = 180 * clock.DAY
# A site's workers may still be using the token before the newest.
_ACCESS_TOKENS_KEPT = 5
_PARAMETERS = (
    *("grant_type", "client_id", "client_secret", "scope"),
    *("code", "code_verifier", "redirect_uri", "refresh_token"),
)
_REASONS = {
    "invalid_client": "client_id or client_secret is wrong or missing, or the app has been revoked",
    "invalid_grant": "The code, code_verifier or refresh token is wrong, used, expired or revoked",
    "invalid_scope": "scope: this is unknown, or more than the app was allowed",
    "unauthorized_client": "An admin has not allowed this app to act without a member. See `without_member`",
    "unsupported_grant_type": "grant_type: use authorization_code, refresh_token or client_credentials",
}


@immutable
class Tokens:
    access_token: str
    token_type: str
    expires_in: int
    scope: str
    refresh_token: str | None = None


@retry_when_stale
def grant(parameters: Mapping[str, str]) -> Tokens:
    request = as_request(parameters, _PARAMETERS)
    trade = client_credentials.grant if request.grant_type == "client_credentials" else _trade
    body, status = trade(request)
    answer = json.loads(body)
    if error := answer.get("error"):
        raise OAuthRefusal(error, answer.get("error_description") or _REASONS.get(error, error), status)
    return Tokens(**answer)


def _trade(request: Any) -> tuple[str, int]:
    """Of two requests with one code or token, the later write is stale, and then finds it used."""
    validator = _Trading()
    is_refresh = request.grant_type == "refresh_token"
    kind = RefreshTokenGrant if is_refresh else AuthorizationCodeGrant
    traded = request.refresh_token if is_refresh else request.code
    makers = BearerToken(
        validator,
        token_generator=lambda _: access_token_for(traded, validator.allowed, validator.scope_for(request)),
        refresh_token_generator=lambda _: refresh_token_for(traded, validator.allowed),
        expires_in=lambda _: validator.allowed.seconds_left(ACCESS_SECONDS),
    )
    _, body, status = kind(validator).create_token_response(request, makers)
    return body, status


def check_client(client_id: str, secret: str) -> None:
    """For a request that needs no login, but gives one. An app that keeps no secret gives none."""
    app = store.find_app(client_id)
    if app is None or (secret and not is_secret_of(app, secret)):
        raise OAuthRefusal("invalid_client", _REASONS["invalid_client"], 401)


def revoke(token: str) -> None:
    """Whoever holds a token may end it, with its whole authorisation. An unknown one is no error."""
    if token.startswith(CLIENT_PREFIX):
        client_credentials.revoke(token)
    allowed = authorisation_named_by(token)
    if allowed and _may_sign_out(token, allowed):
        authorisations.end(allowed, SYSTEM)


def _may_sign_out(token: str, allowed: Authorisation) -> bool:
    standing = families.standing_of(token, allowed)
    if standing is Standing.FOREIGN:
        return hash_of(token) in (each.secret_hash for each in allowed.access_tokens)
    # A phone whose answer was lost holds only a spent token.
    return standing is not Standing.SPENT or allowed.without_secret


class _Trading(Validator):
    """Serves one request."""

    allowed: Authorisation

    def client_authentication_required(self, request: Any, *_: Any, **__: Any) -> bool:
        return request.client_secret is not None

    def authenticate_client_id(self, client_id: str, request: Any, *_: Any, **__: Any) -> bool:
        return self.validate_client_id(client_id, request) and not request.client.needs_secret

    def validate_grant_type(self, client_id: str, grant_type: str, *_: Any, **__: Any) -> bool:
        return grant_type in ("authorization_code", "refresh_token")

    def validate_code(self, client_id: str, code: str, client: Any, request: Any, *_: Any, **__: Any) -> bool:
        if not self._load(code, client_id) or hash_of(code) != self.allowed.code.secret_hash:
            return False
        challenge = self.allowed.code.challenge
        if not request.client_secret and not challenge:
            raise errors.InvalidClientError(request=request)
        if self.allowed.refresh_hash:
            authorisations.end(self.allowed, SYSTEM)  # Two parties hold this code, and one is a thief.
            return False
        self.allowed = families.rotated(replace(self.allowed, without_secret=not request.client_secret))
        request.scopes = list(self.allowed.scopes)
        # A verifier with no challenge means that someone took the challenge out of the first leg.
        return bool(challenge or not request.code_verifier)

    def get_code_challenge(self, *_: Any) -> Any:
        return self.allowed.code.challenge

    def get_code_challenge_method(self, *_: Any) -> str:
        return "S256"

    def confirm_redirect_uri(self, client_id: str, code: str, redirect_uri: str, *_: Any, **__: Any) -> bool:
        if redirect_uri != self.allowed.code.redirect_uri:
            raise errors.InvalidGrantError("redirect_uri: this is not the address that the code was sent to")
        return True

    def invalidate_authorization_code(self, *_: Any, **__: Any) -> None:
        """`save_token` has done it, in the same write."""

    def validate_refresh_token(
        self, refresh_token: str, client: Any, request: Any, *_: Any, **__: Any
    ) -> bool:
        if not self._load(refresh_token, client.client_id):
            return False
        if not request.client_secret and not self.allowed.without_secret:
            raise errors.InvalidClientError(request=request)
        standing = families.standing_of(refresh_token, self.allowed)
        if standing is Standing.SPENT:
            authorisations.note_reuse(self.allowed, client)
        elif standing is Standing.NEWEST:
            self.allowed = families.rotated(self.allowed)
        return standing in (Standing.NEWEST, Standing.JUST_USED)

    def get_original_scopes(self, *_: Any, **__: Any) -> list[str]:
        return list(self.allowed.scopes)

    def is_within_original_scope(self, request_scopes: Any, *_: Any, **__: Any) -> bool:
        known = SCOPE_NAMES.keys() >= set(request_scopes)
        return known and Scope.of(request_scopes) <= Scope.of(self.allowed.scopes)

    def scope_for(self, request: Any) -> Scope:
        return min(Scope.of(request.scopes), Scope.of(self.allowed.scopes))

    def save_token(self, token: Any, request: Any, *_: Any, **__: Any) -> None:
        allowed, now, access_hash = self.allowed, clock.now(), hash_of(token["access_token"])
        # A retry stores nothing, so any number of them can't push out the first answer's access token.
        if given := next((each for each in allowed.access_tokens if each.secret_hash == access_hash), None):
            token["expires_in"] = int(given.expires_at - now)
            return
        newest = AccessToken(access_hash, self.scope_for(request), now + token["expires_in"])
        renewed = replace(
            allowed,
            access_tokens=(*allowed.access_tokens, newest)[-_ACCESS_TOKENS_KEPT:],
            refresh_hash=hash_of(token["refresh_token"]),
            expires_at=now + allowed.seconds_left(REFRESH_SECONDS),
        )
        store.authorisations.save(renewed)

    def _load(self, secret: str, client_id: str) -> bool:
        allowed = authorisation_named_by(secret)
        if allowed is None or allowed.client_id != client_id:
            return False
        self.allowed, user = allowed, accounts.find_user(allowed.user_id)
        return user is not None and app_tokens.stands(allowed, user)
