"""Checks the access token that an app got through OAuth."""

from dataclasses import replace

from safelight.access.caller import Caller
from safelight.foundation import clock
from safelight.foundation.declaration import deployed
from safelight.foundation.errors import Unauthenticated
from safelight.foundation.ids import hash_of
from safelight.model.accounts import CredentialKind, User
from safelight.model.oauth import Authorisation
from safelight.stores import accounts, oauth, oauth_secrets

_WRONG = "The access token is wrong, or has been revoked"


def caller_with(secret: str) -> Caller:
    if not deployed().has("oauth"):  # Nobody could revoke it.
        raise Unauthenticated("An app's token does not work while the part `oauth` is off")
    return _app_itself(secret) if secret.startswith(oauth_secrets.CLIENT_PREFIX) else _member(secret)


def _app_itself(secret: str) -> Caller:
    token = oauth.find_client_token(secret)
    app = oauth.find_app(token.client_id) if token else None
    if token is None or app is None or app.revision != token.app_revision:
        raise Unauthenticated(_WRONG)
    if token.expires_at <= clock.now():
        raise Unauthenticated("The access token has expired. Ask for another")
    return Caller.app_itself(app, token.scope)


def _member(secret: str) -> Caller:
    allowed, secret_hash = oauth_secrets.authorisation_named_by(secret), hash_of(secret)
    tokens = allowed.access_tokens if allowed else ()
    token = next((each for each in tokens if each.secret_hash == secret_hash), None)
    if allowed is None or token is None or (app := oauth.find_app(allowed.client_id)) is None:
        raise Unauthenticated(_WRONG)
    user = accounts.find_user(allowed.user_id)
    if user is None or not stands(allowed, user):
        raise Unauthenticated("The app's access ended with its member's sign-in. They must allow it again")
    if token.expires_at <= clock.now():
        raise Unauthenticated("The access token has expired. Use the refresh token to get another")
    return replace(Caller.member(user), scope=token.scope, via=app.name)


def stands(allowed: Authorisation, user: User) -> bool:
    """A consent lasts no longer than the sign-in that gave it, and does not survive a deactivation."""
    if not user.active or user.reactivations != allowed.reactivations:
        return False
    if allowed.token_id:
        return accounts.find_held(CredentialKind.TOKEN, str(user.id), allowed.token_id) is not None
    return allowed.cognito_sub in (None, user.cognito_sub)
