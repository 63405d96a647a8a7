"""The first leg: an app asks, a member answers, and the browser goes back with a code or an error."""

import math
import re
from collections.abc import Mapping
from typing import Any

from oauthlib.oauth2.rfc6749 import errors
from oauthlib.oauth2.rfc6749.grant_types import AuthorizationCodeGrant
from oauthlib.oauth2.rfc6749.tokens import BearerToken

from safelight.access import Caller
from safelight.foundation import clock, ids
from safelight.foundation.errors import Forbidden
from safelight.foundation.ids import hash_of
from safelight.foundation.immutable import immutable
from safelight.model import redirects
from safelight.model.oauth import SCOPE_NAMES, App, Authorisation, Code, OAuthRefusal, Scope
from safelight.stores import audit, oauth_secrets
from safelight.stores import oauth as store
from safelight.usecases.oauth.validator import Validator, as_request

CODE_SECONDS = 10 * clock.MINUTE
PARAMETERS = (
    *("client_id", "redirect_uri", "response_type", "scope", "state"),
    *("code_challenge", "code_challenge_method"),
)
_FATAL: dict[type[errors.OAuth2Error], str] = {
    errors.MissingClientIdError: "client_id: the request does not say which app is asking",
    errors.InvalidClientIdError: "client_id: there is no such app, or it has been revoked",
    errors.MissingRedirectURIError: "redirect_uri: the app has several addresses, so it must name one",
}
_NOT_REGISTERED = (
    "redirect_uri: this is not, letter for letter, an address that the app registered. "
    "Only the port of http://127.0.0.1 or http://[::1] may differ"
)


@immutable
class Asking:
    app: App
    scope: Scope
    redirect_uri: str


class SendBack(Exception):
    """The request is faulty, but names a true address of the app, which is told."""

    def __init__(self, location: str) -> None:
        self.location = location


def read(parameters: Mapping[str, str]) -> Asking:
    """What is being asked, for the page that puts it to the member."""
    request = _checked(parameters)
    return Asking(request.client, Scope.of(request.scopes), request.redirect_uri)


def answer(caller: Caller, parameters: Mapping[str, str], *, allow: bool) -> str:
    """Where the member's browser goes next."""
    if caller.user is None:
        raise Forbidden("An app acts as a member. Sign in with a member's token, not an API key")
    try:
        request = _checked(parameters)
    except SendBack as faulty:
        return faulty.location
    if not allow:
        denial = errors.AccessDeniedError("The member said no", request=request)
        return str(denial.in_uri(request.redirect_uri))
    if not caller.has_account_in(request.client.organisation_id):
        raise Forbidden("Only members of the organisation that registered this app may allow it")
    request.user = caller
    headers, _, _ = _grant().create_authorization_response(request, BearerToken())
    return str(headers["Location"])


def _checked(parameters: Mapping[str, str]) -> Any:
    request = as_request(parameters, PARAMETERS)
    try:
        _grant().validate_authorization_request(request)
    except errors.FatalClientError as error:
        raise OAuthRefusal("invalid_request", _FATAL.get(type(error), _NOT_REGISTERED)) from None
    except errors.OAuth2Error as error:
        raise SendBack(error.in_uri(request.redirect_uri)) from None
    return request


def _check_challenge(request: Any) -> dict[str, str]:
    if (request.code_challenge or request.code_challenge_method) and not (
        request.code_challenge_method == "S256"
        and re.fullmatch(r"[\w-]{43}", request.code_challenge or "", re.A)
    ):
        raise errors.InvalidRequestError(
            "PKCE needs code_challenge_method=S256, and the SHA-256 in base64url without padding",
            request=request,
        )
    return {}


class _Consenting(Validator):
    def validate_response_type(self, client_id: str, response_type: str, *_: Any, **__: Any) -> bool:
        return response_type == "code"

    def validate_redirect_uri(
        self, client_id: str, redirect_uri: str, request: Any, *_: Any, **__: Any
    ) -> bool:
        return redirects.is_registered(redirect_uri, request.client.redirect_uris)

    def get_default_scopes(self, *_: Any, **__: Any) -> list[str]:
        return ["read", "write"]

    def validate_scopes(
        self, client_id: str, scopes: Any, client: Any, request: Any, *_: Any, **__: Any
    ) -> bool:
        # No ID token is made, and the token's `scope` says so by leaving `openid` out.
        named = dict.fromkeys(" ".join(scopes).replace(",", " ").split())
        request.scopes = [name for name in named if name != "openid"] or ["profile"]
        if not SCOPE_NAMES.keys() >= set(request.scopes):
            raise errors.InvalidScopeError(f"The scopes are {', '.join(SCOPE_NAMES)}", request=request)
        return True

    def save_authorization_code(self, client_id: str, code: Any, request: Any, *_: Any, **__: Any) -> None:
        caller, now, authorisation_id = request.user, clock.now(), ids.new_token()
        code["code"] = oauth_secrets.new_code(caller.user_id, authorisation_id)
        allowed = Authorisation(
            id=authorisation_id,
            user_id=caller.user_id,
            organisation_id=caller.organisation_id,
            client_id=client_id,
            scopes=tuple(request.scopes),
            created_at=now,
            expires_at=min(now + CODE_SECONDS, caller.expires_at or math.inf),
            ends_at=caller.expires_at,
            token_id=caller.credential_id,
            cognito_sub=None if caller.credential_id else caller.user.cognito_sub,
            reactivations=caller.user.reactivations,
            code=Code(hash_of(code["code"]), request.redirect_uri, request.code_challenge),
        )
        noted = audit.record(
            caller.actor, allowed.organisation_id, "authorisation.given", allowed.id, request.client.name
        )
        store.authorisations.save(allowed, noted)


def _grant() -> AuthorizationCodeGrant:
    return AuthorizationCodeGrant(_Consenting(), pre_auth=[_check_challenge])
