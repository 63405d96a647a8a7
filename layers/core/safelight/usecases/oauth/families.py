"""The refresh tokens of one consent are a family, in which each replaces the one before."""

import secrets
from dataclasses import replace
from enum import Enum, auto

from safelight.foundation import clock
from safelight.foundation.ids import hash_of
from safelight.model.oauth import Authorisation, Rotation
from safelight.stores import oauth_secrets

# A phone may wait a minute before it gives up on an answer.
RETRY_SECONDS = 2 * clock.MINUTE


class Standing(Enum):
    NEWEST = auto()
    JUST_USED = auto()
    """Its answer may have been lost, so it gets the same again."""
    SPENT = auto()
    FOREIGN = auto()
    """This family never held it."""


def standing_of(token: str, allowed: Authorisation) -> Standing:
    token_hash = hash_of(token)
    if token_hash == allowed.refresh_hash:
        return Standing.NEWEST
    if token_hash == allowed.last_refresh_hash:
        in_time = allowed.rotation and clock.now() < allowed.rotation.at + RETRY_SECONDS
        return Standing.JUST_USED if in_time else Standing.SPENT
    is_ours = token_hash in allowed.unsealed_hashes or oauth_secrets.is_sealed_by(allowed, token)
    return Standing.SPENT if is_ours else Standing.FOREIGN


def rotated(allowed: Authorisation) -> Authorisation:
    """Ready to make the next tokens. It does not hold their hashes yet."""
    if allowed.seal_key is None:
        unsealed = tuple(filter(None, (allowed.last_refresh_hash, allowed.refresh_hash)))
        allowed = replace(allowed, seal_key=secrets.token_hex(20), unsealed_hashes=unsealed)
    rotation = Rotation(secrets.token_hex(20), clock.now())
    return replace(allowed, rotation=rotation, last_refresh_hash=allowed.refresh_hash)
