"""Which addresses an app's code may be sent to."""

import re
from collections.abc import Iterable

# Not `localhost`, which RFC 8252 advises against: a name can lead off the device.
_LOOPBACK = re.compile(r"(http://(?:127\.0\.0\.1|\[::1\]))(?::([1-9][0-9]{0,4}))?([/?].*)?")
_LAST_PORT = 65535


def is_registered(address: str, registered: Iterable[str]) -> bool:
    """A native app listens on whichever port is free, so a loopback address may have any."""
    return _without_loopback_port(address) in map(_without_loopback_port, registered)


def is_loopback(address: str) -> bool:
    return _LOOPBACK.fullmatch(address) is not None


def _without_loopback_port(address: str) -> str:
    parts = _LOOPBACK.fullmatch(address)
    return parts[1] + (parts[3] or "") if parts and int(parts[2] or 0) <= _LAST_PORT else address
