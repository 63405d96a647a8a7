"""The guard, as a deployment runs it, on a made-up resolver. No connection is opened."""

import socket
import threading

import pytest

from safelight.foundation import outbound

PUBLIC, PUBLIC_V6 = "93.184.216.34", "2606:2800:21f:cb07::1"


class Network:
    def __init__(self):
        self.names, self.looked_up, self.dialled = {}, [], []

    def getaddrinfo(self, host, port, **_):
        self.looked_up.append(host)
        if host not in self.names:
            raise socket.gaierror
        return [(0, 0, 0, "", (address, port)) for address in self.names[host]()]

    def open(self, address, port, seconds):
        self.dialled.append((str(address), port))
        raise ConnectionRefusedError


@pytest.fixture
def network(monkeypatch):
    made = Network()
    monkeypatch.setattr(outbound, "_is_emulated", lambda: False)
    monkeypatch.setattr(socket, "getaddrinfo", made.getaddrinfo)
    monkeypatch.setattr(outbound, "_open", made.open)
    return made


def call(url, seconds=5):
    return outbound.call("POST", url, headers={}, seconds=seconds, most_bytes=0)


@pytest.mark.parametrize(
    "address",
    [
        *("127.0.0.1", "0.0.0.0", "10.1.2.3", "172.16.0.1", "192.168.0.1", "169.254.1.1", "100.64.0.1"),
        *("192.0.0.8", "198.18.0.1", "224.0.0.1", "240.0.0.1", "255.255.255.255", "203.0.113.1"),
        *("::1", "::", "fe80::1", "fd00::1", "fec0::1", "ff0e::1", "2001:db8::1", "::10.0.0.1"),
        *("::ffff:10.0.0.1", "64:ff9b::10.0.0.1", "2002:a00:1::1", "2001::1"),
    ],
)
def test_a_name_with_any_address_that_is_not_public_is_never_dialled(network, address):
    network.names["hooks.example"] = lambda: [PUBLIC, address]

    with pytest.raises(outbound.NotAllowed, match="public address"):
        call("https://hooks.example/in")
    assert network.dialled == []


@pytest.mark.parametrize(
    "url",
    [
        *("http://hooks.example/", "ftp://hooks.example/", "hooks.example", "https://", "https://a..example"),
        *("https://user:word@hooks.example/", "https://hooks.example/#a", "https://hooks.example:99999/"),
        *("https://hooks.example/a b", "https://hooks.example/\r\nX: y", "https://a.example\\@hooks.example"),
        *("https://[fe80::1%25eth0]/", "https://[::1", "https://hooks.example:0/"),
    ],
)
def test_an_address_that_is_no_plain_https_one_is_not_even_looked_up(network, url):
    with pytest.raises(outbound.NotAllowed):
        call(url)
    assert (network.looked_up, network.dialled) == ([], [])


def test_it_dials_the_addresses_that_it_checked_although_the_name_has_changed_since(network):
    answers = iter([[PUBLIC_V6, PUBLIC], ["10.0.0.1"]])
    network.names["xn--bcher-kva.example"] = lambda: next(answers)

    with pytest.raises(outbound.CallFailed, match="refused"):
        call("https://Bücher.example:8443/in")
    with pytest.raises(outbound.NotAllowed):
        call("https://Bücher.example:8443/in")
    assert network.dialled == [(PUBLIC, 8443), (PUBLIC_V6, 8443)]


def test_a_resolver_that_hangs_or_finds_nothing_is_a_failure(network):
    released = threading.Event()
    network.names["slow.example"] = lambda: released.wait() and []

    with pytest.raises(outbound.TimedOut):
        call("https://slow.example/", seconds=0.05)
    released.set()
    with pytest.raises(outbound.CallFailed, match="not found"):
        outbound.check("https://nowhere.example/")


@pytest.mark.parametrize("host", ["hooks.example", PUBLIC, "10.0.0.1", "localhost.example", "2130706433"])
def test_the_sandbox_neither_looks_up_nor_dials_anything_but_loopback(network, monkeypatch, host):
    monkeypatch.setattr(outbound, "_is_emulated", lambda: True)

    with pytest.raises(outbound.NotAllowed, match="only this machine"):
        call(f"https://{host}/")
    assert (network.looked_up, network.dialled) == ([], [])
