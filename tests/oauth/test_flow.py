"""From an app's request to its tokens."""

import json
import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from safelight.foundation import aws, clock
from safelight.foundation.declaration import Table
from tests.support.apps import CALLBACK, PKCE, VERIFIER, App, error_of, query_of, works
from tests.support.team import ok

PAGES = ["/oauth/authorise", "/oauth/authorize/", "/api/oauth2/auth", "/v1/auth/oauth2/authorize"]


@pytest.mark.parametrize(
    "path", ["/api/v1/oauth/access_token", "/api/oauth2/token", "/v1/auth/oauth2/token", "/oauth/token/"]
)
def test_each_vendors_path_gives_a_token_that_is_the_member(team, app, path):
    location = ok(app.consent(state=" a&b ü ", scope="user.basic content.read"))["location"]
    tokens = ok(app.trade(query_of(location)["code"], path))

    assert location.startswith(CALLBACK + "?")
    assert query_of(location)["state"] == " a&b ü "
    assert (tokens["token_type"], tokens["expires_in"], tokens["scope"]) == (
        "Bearer",
        3600,
        "user.basic content.read",
    )
    assert ok(app.holding(tokens).get("/api/v1/me"))["id"] == str(team.member.id)


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_picthrives_clients_put_everything_in_the_query(app, public, method):
    query = app.asking(grant_type="authorization_code", code=app.code(), client_secret=app.secret)
    tokens = ok(public.request(method, "/v1/auth/oauth2/token", params=query))

    assert tokens["token"] == tokens["access_token"]
    assert works(app, tokens)


def test_the_client_may_sign_in_with_a_basic_header(app, public):
    fields = {"grant_type": "authorization_code", "code": app.code()}

    assert error_of(public.post("/oauth/token", data=fields, auth=(app.id, "wrong")), 401) == "invalid_client"
    assert works(app, ok(public.post("/oauth/token", data=fields, auth=(app.id, app.secret))))


def test_a_code_works_once_and_a_second_use_ends_what_the_first_got(app):
    code = app.code()
    tokens = ok(app.trade(code))

    assert error_of(app.trade(code)) == "invalid_grant"
    assert not works(app, tokens)


def test_of_racing_trades_one_wins(app):
    code = app.code()
    with ThreadPoolExecutor(4) as pool:
        statuses = sorted(pool.map(lambda _: app.trade(code).status_code, range(4)))

    assert statuses == [200, 400, 400, 400]


def test_a_refused_trade_leaves_the_code_good(team, app, public):
    code, other = app.code(), App(team, public)

    assert error_of(app.trade(code, client_secret="wrong"), 401) == "invalid_client"
    assert error_of(app.trade(code, client_secret=None), 401) == "invalid_client"
    assert error_of(other.trade(code)) == "invalid_grant"
    assert error_of(app.trade(code, redirect_uri=CALLBACK + "/")) == "invalid_grant"
    assert error_of(app.trade(code, code_verifier=VERIFIER)) == "invalid_grant"
    assert error_of(app.trade(code[:-40] + "0" * 40)) == "invalid_grant"
    assert error_of(app.trade(code, grant_type="password")) == "unsupported_grant_type"
    assert error_of(app.trade(None)) == "invalid_request"
    assert public.with_secret(code).get("/v1/me").status_code == 401
    assert works(app, ok(app.trade(code)))


def test_codes_and_tokens_expire(app, later):
    code, tokens = app.code(), app.tokens()
    later(11 * clock.MINUTE)
    assert error_of(app.trade(code)) == "invalid_grant"
    assert works(app, tokens)
    later(clock.HOUR)
    assert "expired" in app.holding(tokens).get("/v1/me").text
    tokens = ok(app.refresh(tokens))
    assert works(app, tokens)
    later(181 * clock.DAY)
    assert error_of(app.refresh(tokens)) == "invalid_grant"


def test_a_phone_needs_its_verifier_and_no_secret(app):
    code = app.code(**PKCE)

    assert error_of(app.trade(code, client_secret=None)) == "invalid_request"
    assert error_of(app.trade(code, client_secret=None, code_verifier="ü" + VERIFIER)) == "invalid_grant"
    first = ok(app.trade(code, client_secret=None, code_verifier=VERIFIER))
    second = ok(app.refresh(first, client_secret=None))
    assert works(app, second)


def test_an_app_may_be_held_to_its_secret(team, public):
    app = App(team, public, needs_secret=True)
    code = app.code(**PKCE)

    assert error_of(app.trade(code, client_secret=None, code_verifier=VERIFIER), 401) == "invalid_client"
    assert works(app, ok(app.trade(code, code_verifier=VERIFIER)))


@pytest.mark.parametrize(
    ("change", "error"),
    [
        ({"allow": False}, "access_denied"),
        ({"scope": "everything"}, "invalid_scope"),
        ({"response_type": "token"}, "unsupported_response_type"),
        ({"code_challenge": VERIFIER, "code_challenge_method": "plain"}, "invalid_request"),
        ({"code_challenge": VERIFIER}, "invalid_request"),
    ],
)
def test_the_app_is_told_why_it_gets_no_code(team, app, change, error):
    location = ok(app.consent(state="s1", **change))["location"]
    told = query_of(location.replace("#", "?"))

    assert location.startswith(CALLBACK)
    assert (told["error"], told["state"], told.get("code")) == (error, "s1", None)
    assert ok(team.member.get(f"/v1/users/{team.member.id}/authorisations")) == []


@pytest.mark.parametrize(
    "address", [CALLBACK + "/", CALLBACK + "?a=1", CALLBACK.lower(), "https://other.example/"]
)
def test_no_browser_is_sent_to_an_address_that_was_not_registered(app, public, address):
    page = public.get("/oauth/authorise", params=app.asking(redirect_uri=address, response_type="token"))

    assert (page.status_code, page.headers.get("location")) == (400, None)
    assert error_of(app.consent(redirect_uri=address)) == "invalid_request"
    assert error_of(app.consent(redirect_uri=address, allow=False)) == "invalid_request"


def test_a_phones_own_scheme_and_an_addresss_own_query_are_kept(team, public):
    addresses = ["com.example.rafts:/signed-in", "rafts://back", "http://127.0.0.1:8123/?site=7"]
    app = App(team, public, redirect_uris=addresses)

    for address in addresses:
        assert ok(app.consent(redirect_uri=address))["location"].startswith(address)
    assert error_of(app.consent(redirect_uri="")) == "invalid_request"


@pytest.mark.parametrize(
    "address",
    [
        "javascript:/*a*/alert(1)",
        "data:/x",
        "/back",
        "https://a.example/#x",
        "https://*.example/",
        "https://a b/",
    ],
)
def test_an_address_that_is_no_apps_is_not_registered(team, address):
    response = team.key.post(
        f"/v1/organisations/{team.id}/apps", json={"name": "A", "redirect_uris": [address]}
    )
    assert "redirect_uris" in ok(response, 400)["error"]["message"]


@pytest.mark.parametrize("path", PAGES)
def test_the_page_is_at_each_vendors_path_and_a_name_stays_text(team, public, path):
    app = App(team, public, name="<b>Site</b>")
    page = public.get(path, params=app.asking(state="'><i>"))

    assert (page.status_code, page.headers["x-frame-options"]) == (200, "DENY")
    assert "&lt;b&gt;Site" in page.text
    assert "<i>" not in page.text


def test_only_a_member_of_the_apps_organisation_consents(team, rivals, app):
    assert error_of(app.consent(rivals.admin), 403) == "access_denied"
    assert error_of(app.consent(team.key), 403) == "access_denied"
    assert error_of(app.consent(deny=True)) == "invalid_request"


def test_no_secret_is_stored(app):
    code = app.code()
    tokens = ok(app.trade(code))
    renewed = ok(app.refresh(tokens))
    stored = json.dumps(aws.dynamodb().scan(TableName=Table.ACCOUNTS.address)["Items"])

    issued = [each[kind] for each in (tokens, renewed) for kind in ("access_token", "refresh_token")]

    assert app.id in stored
    for secret in (app.secret, code, *issued):
        assert [part for part in re.findall(r"[0-9a-f]{40}", secret) if part in stored] == []
