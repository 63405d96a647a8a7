"""Fetches an issuer's keys, by OpenID Connect Discovery."""

import json
from dataclasses import replace
from typing import Any, NamedTuple

from safelight.foundation import clock, outbound
from safelight.foundation.outbound import CallFailed
from safelight.foundation.storage import Stale
from safelight.foundation.telemetry import logger
from safelight.model.issuers import PublicKey, RefreshKeys
from safelight.stores import issuers as store

_PATH = "/.well-known/openid-configuration"
_SECONDS = 4
_MOST_BYTES = 256 * 1024
_MOST_KEYS = 30
_LONGEST_VALUE = 1400
# Certificates are left out: they are most of a key's size, and say nothing more.
_KEPT = ("kty", "kid", "alg", "n", "e", "crv", "x", "y")


class Discovered(NamedTuple):
    issuer: str
    """As it spells itself in tokens."""
    keys: tuple[PublicKey, ...]


def discover(issuer: str) -> Discovered:
    """Raises `CallFailed`, with the cause."""
    base = issuer.removesuffix(_PATH).rstrip("/")
    if "?" in base:
        raise CallFailed("an issuer's address has no query")
    document = _fetch(base + _PATH)
    own_name, keys_url = document.get("issuer"), document.get("jwks_uri")
    if not (isinstance(own_name, str) and isinstance(keys_url, str)):
        raise CallFailed(f"{base}{_PATH} lacks `issuer` or `jwks_uri`")
    if own_name.rstrip("/") != base:
        raise CallFailed(f"it names itself {own_name[:200]!r}")
    listed = _fetch(keys_url).get("keys")
    keys = [_as_stored(each) for each in listed if _signs(each)] if isinstance(listed, list) else []
    if not 0 < len(keys) <= _MOST_KEYS:
        raise CallFailed(
            f"it must publish from 1 to {_MOST_KEYS} public keys for signing, and has {len(keys)}"
        )
    return Discovered(own_name, tuple(keys))


def refresh_keys(job: RefreshKeys) -> None:
    """The record says that it is being tried, so a flood of requests makes one fetch."""
    trust = store.find(job.trust_id)
    if trust is None or trust.tried_at != job.last_tried_at:
        return
    try:
        trust = store.trusts.save(replace(trust, tried_at=clock.now(), failure=None))
        try:
            trust = replace(trust, keys=discover(trust.issuer).keys, fetched_at=clock.now())
        except CallFailed as failure:
            logger.warning("An issuer's keys could not be fetched", issuer=trust.issuer, reason=str(failure))
            trust = replace(trust, failure=str(failure))
        store.trusts.save(trust)
    except Stale:
        return


def _fetch(url: str) -> dict[str, Any]:
    headers = {"Accept": "application/json"}
    reply = outbound.call("GET", url, headers=headers, seconds=_SECONDS, most_bytes=_MOST_BYTES)
    if reply.status != 200:
        raise CallFailed(f"{url[:200]} answered {reply.status}")
    try:
        document = json.loads(reply.body) if reply.is_whole else None
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict):
        raise CallFailed(f"{url[:200]} is not a JSON object of at most {_MOST_BYTES // 1024} KB")
    return document


def _signs(key: Any) -> bool:
    """A shared secret (`oct`) that is published would let anyone sign."""
    return isinstance(key, dict) and key.get("kty") in ("RSA", "EC", "OKP") and key.get("use", "sig") == "sig"


def _as_stored(key: dict[str, Any]) -> PublicKey:
    return {name: key[name][:_LONGEST_VALUE] for name in _KEPT if isinstance(key.get(name), str)}
