"""Codes and tokens. Each holds 160 secret bits, and a member's says where its authorisation is stored.

A refresh token ends in a seal, by which its authorisation knows it however many have followed it.
"""

import hmac
import re
import secrets

from safelight.model.oauth import Authorisation, Scope
from safelight.stores import oauth

ACCESS_PREFIX, CLIENT_PREFIX = "sl_access_", "sl_client_"
_SECRET = re.compile(
    r"sl_(?:code|access|refresh)_([0-9]{1,16})_([A-Za-z0-9]{10})_[0-9a-f]{40}(?:_[0-9a-f]{40})?"
)


def new_code(user_id: int, authorisation_id: str) -> str:
    return f"sl_code_{user_id}_{authorisation_id}_{secrets.token_hex(20)}"


def new_for_client() -> str:
    return CLIENT_PREFIX + secrets.token_hex(20)


def access_token_for(traded: str, allowed: Authorisation, scope: Scope) -> str:
    return f"{ACCESS_PREFIX}{allowed.user_id}_{allowed.id}_{_derived(traded, allowed, scope.name)}"


def refresh_token_for(traded: str, allowed: Authorisation) -> str:
    assert allowed.seal_key
    unsealed = f"sl_refresh_{allowed.user_id}_{allowed.id}_{_derived(traded, allowed, 'refresh')}"
    return f"{unsealed}_{_digest(allowed.seal_key, unsealed)}"


def is_sealed_by(allowed: Authorisation, token: str) -> bool:
    if not (allowed.seal_key and _SECRET.fullmatch(token)):
        return False
    unsealed, _, seal = token.rpartition("_")
    return hmac.compare_digest(seal, _digest(allowed.seal_key, unsealed))


def authorisation_named_by(secret: str) -> Authorisation | None:
    """This proves nothing: the secret's hash must still be found in the answer."""
    parts = _SECRET.fullmatch(secret)
    allowed = oauth.find_authorisation(int(parts[1]), parts[2]) if parts else None
    return allowed if allowed and not allowed.has_expired else None


def _derived(traded: str, allowed: Authorisation, purpose: str) -> str:
    """So a retry gets the same tokens, although only their hashes are stored."""
    assert allowed.rotation
    return _digest(allowed.rotation.salt, f"{purpose} {traded}")


def _digest(key: str, message: str) -> str:
    return hmac.digest(key.encode(), message.encode(), "sha256")[:20].hex()
