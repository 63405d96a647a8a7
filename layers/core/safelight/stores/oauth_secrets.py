"""Codes and tokens. Each ends in 160 random bits, and a member's says where its authorisation is stored."""

import re
import secrets
from typing import Literal

from safelight.model.oauth import Authorisation
from safelight.stores import oauth

ACCESS_PREFIX, CLIENT_PREFIX = "sl_access_", "sl_client_"
_SECRET = re.compile(r"sl_(?:code|access|refresh)_([0-9]{1,16})_([A-Za-z0-9]{10})_[0-9a-f]{40}")


def new(kind: Literal["code", "access", "refresh"], user_id: int, authorisation_id: str) -> str:
    return f"sl_{kind}_{user_id}_{authorisation_id}_{secrets.token_hex(20)}"


def new_for_client() -> str:
    return CLIENT_PREFIX + secrets.token_hex(20)


def authorisation_named_by(secret: str) -> Authorisation | None:
    """This proves nothing: the secret's hash must still be found in the answer."""
    parts = _SECRET.fullmatch(secret)
    allowed = oauth.find_authorisation(int(parts[1]), parts[2]) if parts else None
    return allowed if allowed and not allowed.has_expired else None
