"""A native app listens on whichever port is free."""

import pytest

from safelight.model import redirects
from tests.support.apps import Phone, error_of, query_of, works
from tests.support.team import ok

REGISTERED = ["http://127.0.0.1/back?a=1", "http://[::1]:80", "http://localhost:80/", "https://127.0.0.1/tls"]


@pytest.mark.parametrize("host", ["127.0.0.1", "[::1]"])
def test_any_port_gets_a_code_and_the_trade_must_name_the_same(team, public, host):
    registered, address = f"http://{host}:8000/back", f"http://{host}:51004/back"
    phone = Phone(team, public, redirect_uris=[registered])
    page = public.get("/oauth/authorize", params=phone.asking(redirect_uri=address))
    location = ok(phone.consent(redirect_uri=address))["location"]
    code = query_of(location)["code"]

    assert "sent back to the app on this device" in page.text
    assert location.startswith(f"{address}?")
    for other in (registered, f"http://{host}:51005/back", None):
        assert error_of(phone.trade(code, redirect_uri=other)) == "invalid_grant"
    assert works(phone, ok(phone.trade(code, redirect_uri=address)))


@pytest.mark.parametrize("address", [*REGISTERED, "http://127.0.0.1:65535/back?a=1", "http://[::1]"])
def test_the_port_may_be_added_or_left_out(address):
    assert redirects.is_registered(address, REGISTERED)


@pytest.mark.parametrize(
    "address",
    [
        *("http://127.0.0.1:81/back", "http://127.0.0.1:81/back/?a=1", "http://127.0.0.1:81/Back?a=1"),
        *("http://127.0.0.1:81/back?a=1#b", "http://127.0.0.1:81/back?a=1\n", "http://[::1]:81/"),
        *("http://127.0.0.1:0/back?a=1", "http://127.0.0.1:65536/back?a=1", "http://127.0.0.1:/back?a=1"),
        *("http://127.0.0.1:81@a.example/back?a=1", "http://127.0.0.1.a.example:81/back?a=1"),
        *("http://127.0.0.2:81/back?a=1", "http://[::1]:81/back?a=1", "http://[::1]:81.a.example"),
        *("http://localhost:81/", "https://127.0.0.1:81/tls", "https://127.0.0.1:81/back?a=1"),
    ],
)
def test_all_but_the_port_stays_exact(address):
    assert not redirects.is_registered(address, REGISTERED)
