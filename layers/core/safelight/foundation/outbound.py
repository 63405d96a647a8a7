"""Calls to an address that a user gave. A deployment reaches only public HTTPS ones, a sandbox only loopback.

The name is resolved once, each address is checked, and the connection goes to one of those. `http.client`
follows no redirect and uses no proxy.
"""

import os
import socket
import ssl
import threading
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import Future
from contextlib import closing, contextmanager, suppress
from functools import cache
from http.client import HTTPConnection, HTTPException, HTTPMessage
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from typing import NamedTuple
from urllib.parse import quote, urlsplit

import idna

Address = IPv4Address | IPv6Address

_LOOKUP_SECONDS = 5
_GLOBAL_UNICAST, _NAT64 = ip_network("2000::/3"), ip_network("64:ff9b::/96")
# Tunnels and special uses that some versions of `ipaddress` take for global.
_SPECIAL = [
    ip_network(each) for each in ("192.0.0.0/24", "192.88.99.0/24", "2001::/23", "2002::/16", "3fff::/20")
]
_UNESCAPED = "%/?:@!$&'()*+,;=[]"


class CallFailed(Exception):
    """Its text says why, and may be shown to whoever gave the address."""


class NotAllowed(CallFailed):
    """No connection was opened."""


class TimedOut(CallFailed):
    pass


class Reply(NamedTuple):
    status: int
    headers: HTTPMessage
    body: bytes
    is_whole: bool
    """False if the body is longer than was asked for."""


class Target(NamedTuple):
    is_https: bool
    host: str
    port: int
    path: str

    @property
    def authority(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return host if self.port == (443 if self.is_https else 80) else f"{host}:{self.port}"


def check(url: str) -> None:
    """Raises `CallFailed` if a call could not even begin. It opens no connection."""
    _addresses_of(target_of(url), _LOOKUP_SECONDS)


def call(
    method: str,
    url: str,
    *,
    headers: Mapping[str, str],
    body: bytes | None = None,
    seconds: float,
    most_bytes: int,
) -> Reply:
    """`seconds` bounds all of it, the name's lookup too. With `most_bytes` at 0, no body is read."""
    deadline, target = time.monotonic() + seconds, target_of(url)
    addresses = _addresses_of(target, min(seconds, _LOOKUP_SECONDS))
    try:
        with _connect(addresses, target.port, deadline) as plain, _cut_off_at(deadline, plain):
            reply = _exchange(plain, target, method, headers, body, most_bytes)
    except (OSError, HTTPException) as error:
        if not isinstance(error, TimeoutError) and time.monotonic() < deadline:
            raise CallFailed(_reason_for(error)) from None
    else:
        if time.monotonic() < deadline:  # What was cut off can look like a whole answer.
            return reply
    raise TimedOut(f"there was no answer within {seconds:g} seconds")


def target_of(url: str) -> Target:
    """Raises `NotAllowed` for what can be told without looking the name up."""
    try:
        if any(each.isspace() or each == "\\" or not each.isprintable() for each in url):
            raise ValueError
        parts = urlsplit(url)
        host, port = _in_ascii(parts.hostname or ""), parts.port
    except ValueError:
        raise NotAllowed("this is not an address such as https://example.com/path") from None
    if _is_emulated():
        if parts.scheme not in ("http", "https") or not _addresses_without_lookup(host):
            raise NotAllowed("the sandbox calls only this machine, as http://127.0.0.1 or http://localhost")
    elif parts.scheme != "https":
        raise NotAllowed("this must start with https://")
    if "@" in parts.netloc or "#" in url or port == 0:
        raise NotAllowed("this can't hold a user name, a password, a fragment or the port 0")
    path = quote((parts.path or "/") + (f"?{parts.query}" if parts.query else ""), safe=_UNESCAPED)
    return Target(parts.scheme == "https", host, port or (443 if parts.scheme == "https" else 80), path)


def is_public(address: Address) -> bool:
    if address in _NAT64:
        return is_public(IPv4Address(int(address) & 0xFFFFFFFF))
    if address.is_multicast or any(address in each for each in _SPECIAL):
        return False
    return address.is_global and (address.version == 4 or address in _GLOBAL_UNICAST)


def _is_emulated() -> bool:
    return bool(os.environ.get("AWS_ENDPOINT_URL"))


def _in_ascii(host: str) -> str:
    name = host if host.isascii() else idna.encode(host, uts46=True).decode()
    if not name or "%" in name:
        raise ValueError
    return name.encode("idna").decode()  # This refuses a label that is empty or too long.


def _addresses_without_lookup(host: str) -> list[Address]:
    if host == "localhost":
        return [IPv4Address("127.0.0.1"), IPv6Address("::1")]
    with suppress(ValueError):
        if (address := ip_address(host)).is_loopback:
            return [address]
    return []


def _addresses_of(target: Target, seconds: float) -> list[Address]:
    if _is_emulated():
        return _addresses_without_lookup(target.host)
    addresses = _look_up(target, seconds)
    if not all(map(is_public, addresses)):
        raise NotAllowed(f"{target.host} does not lead to a public address")
    return sorted(addresses, key=lambda each: each.version)  # Lambda has no IPv6 outside a VPC.


def _look_up(target: Target, seconds: float) -> list[Address]:
    """In a thread, as the resolver takes no timeout."""
    found: Future[list[Address]] = Future()

    def resolve() -> None:
        try:
            answers = socket.getaddrinfo(target.host, target.port, type=socket.SOCK_STREAM)
            found.set_result(list(dict.fromkeys(ip_address(each[4][0]) for each in answers)))
        except OSError:
            found.set_exception(CallFailed(f"the name {target.host} was not found"))

    threading.Thread(target=resolve, daemon=True).start()
    try:
        return found.result(seconds)
    except TimeoutError:
        raise TimedOut(f"the name {target.host} was not found within {seconds:g} seconds") from None


def _connect(addresses: list[Address], port: int, deadline: float) -> socket.socket:
    failure: OSError | None = None
    for tried, address in enumerate(addresses):
        # One dead address leaves time for the next.
        share = (deadline - time.monotonic()) / min(len(addresses) - tried, 2)
        try:
            return _open(address, port, max(share, 0.001))
        except OSError as error:
            failure = failure or error
    raise failure or TimeoutError


def _open(address: Address, port: int, seconds: float) -> socket.socket:
    opened = socket.socket(socket.AF_INET if address.version == 4 else socket.AF_INET6)
    try:
        opened.settimeout(seconds)
        opened.connect((str(address), port))
    except OSError:
        opened.close()
        raise
    return opened


@contextmanager
def _cut_off_at(deadline: float, connected: socket.socket) -> Iterator[None]:
    """A socket's own timeout starts again with each byte, so a trickle would never meet it."""

    def cut() -> None:
        with suppress(OSError):
            handle.shutdown(socket.SHUT_RDWR)

    seconds = max(deadline - time.monotonic(), 0.001)
    connected.settimeout(seconds)
    with connected.dup() as handle:  # TLS takes the socket itself over.
        timer = threading.Timer(seconds, cut)
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()


def _exchange(
    plain: socket.socket,
    target: Target,
    method: str,
    headers: Mapping[str, str],
    body: bytes | None,
    most_bytes: int,
) -> Reply:
    with closing(HTTPConnection(target.host, target.port)) as connection:
        connection.sock = _tls().wrap_socket(plain, server_hostname=target.host) if target.is_https else plain
        own = {"Host": target.authority, "User-Agent": "Safelight", "Connection": "close"}
        connection.request(method, target.path, body, own | dict(headers))
        with connection.getresponse() as response:
            content = response.read(most_bytes + 1) if most_bytes else b""
            return Reply(response.status, response.headers, content[:most_bytes], len(content) <= most_bytes)


@cache
def _tls() -> ssl.SSLContext:
    return ssl.create_default_context()


def _reason_for(error: OSError | HTTPException) -> str:
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"its certificate was refused: {error.verify_message}"
    if isinstance(error, ssl.SSLError):
        return "no TLS connection could be made"
    if isinstance(error, ConnectionRefusedError):
        return "the connection was refused"
    return "the connection failed" if isinstance(error, OSError) else "its answer was not HTTP"
