"""Verifies a trusted issuer's ID token, or its access token in the form of a JWT."""

import time
from collections.abc import Callable
from typing import Any, NamedTuple

import jwt

from safelight.foundation import clock
from safelight.foundation.errors import Unauthenticated, Unavailable
from safelight.model.accounts import Identity, Role
from safelight.model.issuers import PublicKey, RefreshKeys, Trust, id_of
from safelight.stores import issuers as store

Claims = dict[str, Any]
Refresh = Callable[[RefreshKeys], object]

_KEY_TYPES = {
    **dict.fromkeys(("RS256", "RS384", "RS512", "PS256", "PS384", "PS512"), "RSA"),
    **dict.fromkeys(("ES256", "ES384", "ES512"), "EC"),
    "EdDSA": "OKP",
}
_MOST_AUDIENCES = 10
_LONGEST_SUB = 255
_SKEW_SECONDS = 5
# Keys of this age are fetched again. While that fails they still count, up to the second age.
_FRESH_SECONDS, _USABLE_SECONDS = clock.HOUR, clock.DAY
# The least time between two fetches: for a key that is not known, and for keys that are only old.
_UNKNOWN_PAUSE, _OLD_PAUSE = 10, clock.MINUTE
_WAITS = (0.1, 0.2, 0.4, 0.8)
_INVALID = "The token is not valid"


class Verified(NamedTuple):
    trust: Trust
    claims: Claims

    @property
    def identity(self) -> Identity:
        return Identity(self.trust.issuer, self.claims["sub"])


def unverified(token: str) -> Claims:
    try:
        jwt.get_unverified_header(token)
        return jwt.decode(token, options={"verify_signature": False})
    except (jwt.PyJWTError, RecursionError, UnicodeError):
        raise Unauthenticated(_INVALID) from None


def trust_for(claims: Claims) -> Trust | None:
    """What the token says of itself only picks the keys by which it is checked."""
    # Cognito's access tokens name no audience but their client.
    named = claims.get("aud", claims.get("client_id") if claims.get("token_use") == "access" else None)
    audiences = named[:_MOST_AUDIENCES] if isinstance(named, list) else [named]
    issuer = claims.get("iss")
    if not isinstance(issuer, str):
        return None
    trusts = store.find_many(id_of(issuer, each) for each in audiences if isinstance(each, str))
    if len({each.organisation_id for each in trusts}) > 1:
        raise Unauthenticated("The token's audiences are those of several organisations. Ask for one alone")
    return max(trusts, key=lambda each: list(Role).index(each.role), default=None)  # The least role.


def verify(token: str, trust: Trust, refresh: Refresh) -> Verified:
    header = jwt.get_unverified_header(token)
    if not isinstance(algorithm := header.get("alg"), str) or algorithm not in _KEY_TYPES:
        raise Unauthenticated(f"The token must be signed with one of {', '.join(_KEY_TYPES)}")
    claims = _signed_claims(token, trust, header)
    age = clock.now() - trust.fetched_at
    if claims is None or age > _FRESH_SECONDS:
        can_do_without = claims is not None and age <= _USABLE_SECONDS
        trust = _refreshed(trust, refresh, can_do_without)
        claims = _signed_claims(token, trust, header)
    if claims is None or clock.now() - trust.fetched_at > _USABLE_SECONDS:
        if trust.failure or trust.is_fetching or claims:
            raise Unavailable("The issuer's keys could not be fetched. Try again")
        raise Unauthenticated("The token is not signed with any key that its issuer publishes")
    _check(claims)
    return Verified(trust, claims)


def _signed_claims(token: str, trust: Trust, header: Claims) -> Claims | None:
    """None if its key may be one that we have yet to fetch."""
    algorithm = header["alg"]
    named = [key for key in trust.keys if "kid" not in header or key.get("kid") == header["kid"]]

    def fits(key: PublicKey) -> bool:
        return key["kty"] == _KEY_TYPES[algorithm] and key.get("alg", algorithm) == algorithm

    for key in filter(fits, named):
        try:
            jwt.PyJWS().decode(token, jwt.PyJWK(key, algorithm).key, algorithms=[algorithm])
        except (jwt.PyJWTError, ValueError):
            continue
        return unverified(token)
    if named and "kid" in header and clock.now() - trust.fetched_at <= _FRESH_SECONDS:
        raise Unauthenticated("The token's signature is wrong")
    return None


def _refreshed(trust: Trust, refresh: Refresh, can_do_without: bool) -> Trust:
    if clock.now() - trust.tried_at >= (_OLD_PAUSE if can_do_without else _UNKNOWN_PAUSE):
        try:
            refresh(RefreshKeys(trust.id, trust.tried_at))
        except Unavailable:
            if not can_do_without:
                raise
        trust = _again(trust)
    for seconds in () if can_do_without else _WAITS:
        if trust.is_fetching:  # Another request is at it.
            time.sleep(seconds)
            trust = _again(trust)
    return trust


def _again(trust: Trust) -> Trust:
    latest = store.find(trust.id)
    if latest is None or latest.organisation_id != trust.organisation_id:
        raise Unauthenticated("The token's issuer is no longer trusted")
    return latest


def _check(claims: Claims) -> None:
    expires_at, starts_at, sub = claims.get("exp"), claims.get("nbf", 0), claims.get("sub")
    if not (
        is_time(expires_at) and is_time(starts_at) and isinstance(sub, str) and 0 < len(sub) <= _LONGEST_SUB
    ):
        raise Unauthenticated("The token must have a `sub` and an `exp`")
    if "events" in claims or not sub.isprintable():  # A notice of a logout is signed with the same keys.
        raise Unauthenticated(_INVALID)
    if claims["exp"] + _SKEW_SECONDS <= clock.now():
        raise Unauthenticated("The token has expired")
    if starts_at - _SKEW_SECONDS > clock.now():
        raise Unauthenticated("The token is not valid yet")


def is_time(claim: Any) -> bool:
    return type(claim) in (int, float) and 0 <= claim < 2**40
