"""Verifies Cognito access tokens."""

import os
from functools import cache

import jwt

from safelight.foundation import clock
from safelight.foundation.errors import Unauthenticated, Unavailable
from safelight.usecases.accounts import linking

ISSUER_VARIABLE = linking.ISSUER_VARIABLE
CLIENTS_VARIABLE = "SAFELIGHT_COGNITO_CLIENT_IDS"


def names_of_pool() -> list[str]:
    """A pool names itself in one of two ways, according to its settings."""
    issuer = os.environ.get(ISSUER_VARIABLE)
    return [issuer, issuer.replace("//cognito-idp.", "//issuer-cognito-idp.")] if issuer else []


def subject_of(token: str) -> str:
    """The `sub` of a genuine, current access token for one of our app clients."""
    issuer = os.environ.get(ISSUER_VARIABLE)
    if not issuer:
        raise Unauthenticated("This deployment has no Cognito user pool")
    try:
        claims = jwt.decode(
            token,
            _keys_of(issuer).get_signing_key_from_jwt(token).key,
            algorithms=["RS256"],
            issuer=names_of_pool(),
            leeway=5,
            options={"require": ["exp", "sub"], "verify_aud": False},
        )
    except jwt.PyJWKClientConnectionError as error:
        raise Unavailable("Cognito's keys could not be fetched. Try again") from error
    except jwt.ExpiredSignatureError:
        raise Unauthenticated("The access token has expired") from None
    except jwt.PyJWTError:
        raise Unauthenticated("The access token is not valid") from None
    if claims.get("token_use") != "access":
        raise Unauthenticated("Send Cognito's access token, not its ID token")
    if claims.get("client_id") not in os.environ.get(CLIENTS_VARIABLE, "").split(","):
        raise Unauthenticated("The access token is for another app client")
    return str(claims["sub"])


@cache
def _keys_of(issuer: str) -> jwt.PyJWKClient:
    return jwt.PyJWKClient(f"{issuer}/.well-known/jwks.json", lifespan=clock.HOUR, timeout=5)
