"""How far a token goes, and what ends it."""

import re
from dataclasses import replace

import pytest

from safelight.foundation import clock
from safelight.stores import oauth
from safelight.web import Who
from safelight_cli.openapi.document import http_apis
from tests.sales.shop import Shop
from tests.support.apps import App
from tests.support.team import ok


def paths(wanted):
    """Every such route that takes a credential. The gate stands before anything is looked up."""
    routes = [route for api in http_apis() for route in api.routes if route.who is not Who.LINK_HOLDER]
    return [(route.method, re.sub(r"<\w+>", "1", route.rule)) for route in routes if wanted(route)]


def let_through(client, requests, reason):
    answers = {request: client.request(*request) for request in requests}
    return [
        request
        for request, answer in answers.items()
        if answer.status_code != 403 or reason not in answer.text
    ]


def test_hails_scopes_read_and_change_nothing_anywhere(team, app):
    site = app.client(team.admin, scope="user.basic content.read")
    writes = paths(lambda route: route.method != "GET" and route.rule != "/v2/photos/check")

    assert len(writes) > 80
    assert let_through(site, writes, "content.write") == []
    assert site.post(f"/v1/users/{site.id}/galleries/1?_method=delete").status_code == 403
    ok(site.get(f"/v1/organisations/{team.id}/images"))


def test_a_profile_scope_says_only_who_the_member_is(team, app):
    site = app.client(scope="user.basic")
    about_them = paths(lambda route: route.profile_only)

    assert let_through(site, paths(lambda route: route.method == "GET"), "content.read") == about_them
    for _, path in about_them:
        ok(site.get(path.replace("/1/", f"/{site.id}/")))


@pytest.mark.parametrize("scope", ["", "offline", "openid read write offline", "content.write"])
def test_with_the_right_to_write_an_app_is_its_member(team, app, scope):
    assert app.client(scope=scope).new_group(Name="Rapids")["Name"] == "Rapids"


def test_an_app_cannot_make_a_credential_that_outlives_its_consent(team, app):
    site, root = app.client(team.admin), f"/v1/organisations/{team.id}"
    tries = [
        site.post(f"/v1/users/{site.id}/tokens"),
        site.put(f"/v1/users/{site.id}", json={"cognito_sub": "mine"}),
        site.post(f"{root}/api-keys"),
        site.post(f"{root}/members", json={"first_name": "Mole", "email": "mole@example.com"}),
        site.post(f"{root}/apps", json={"name": "Twin", "redirect_uris": ["https://a.example/"]}),
        app.consent(site),
    ]
    assert [each.status_code for each in tries] == [403] * 6


def test_a_refresh_narrows_a_scope_and_never_widens_it(app):
    reading = app.tokens(scope="user.basic content.read")
    for wider in ("content.write", "offline", "nonsense"):
        assert ok(app.refresh(reading, scope=wider), 400)["error"] == "invalid_scope"
    narrowed = ok(app.refresh(app.tokens(), scope="read"))
    assert app.holding(narrowed).post("/v1/Group").status_code == 403
    ok(app.holding(ok(app.refresh(narrowed))).post("/v1/Group"), 201)


def test_a_member_sees_what_they_allowed(team, app):
    app.tokens(scope="user.basic content.read")
    (allowed,) = ok(team.member.get(f"/v1/users/{team.member.id}/authorisations"))
    (listed,) = ok(team.admin.get(f"/v1/organisations/{team.id}/apps"))

    assert (allowed["name"], allowed["client_id"], allowed["access"]) == ("School site", app.id, "read")
    assert listed["client_id"] == app.id
    assert "client_secret" not in listed


def withdraw(team, app, tokens):
    path = f"/v1/users/{team.member.id}/authorisations"
    ok(team.member.delete(f"{path}/{ok(team.member.get(path))[0]['id']}"), 204)


def revoke_app(team, app, tokens):
    ok(team.admin.delete(f"/v1/organisations/{team.id}/apps/{app.id}"), 204)


def deactivate(team, app, tokens):
    ok(team.key.put(f"/v1/users/{team.member.id}", json={"active": False}))


def reactivate(team, app, tokens):
    deactivate(team, app, tokens)
    ok(team.key.put(f"/v1/users/{team.member.id}", json={"active": True}))
    ok(app.client().get("/v1/me"))


def revoke_member_token(team, app, tokens):
    path = f"/v1/users/{team.member.id}/tokens"
    (token,) = ok(team.key.get(path))
    elsewhere = app.client(team.member.with_secret(ok(team.key.post(path), 201)["token"]))
    ok(team.key.delete(f"{path}/{token['id']}"), 204)
    ok(elsewhere.get("/v1/me"))


def sign_out(team, app, tokens):
    ok(app.public.post("/api/oauth2/revoke", data={"token": tokens["refresh_token"][:-1] + "x"}))
    ok(app.holding(tokens).get("/v1/me"))
    ok(app.public.post("/api/oauth2/revoke", data={"token": tokens["refresh_token"]}))


@pytest.mark.parametrize("end", [withdraw, revoke_app, deactivate, reactivate, revoke_member_token, sign_out])
def test_an_ending_holds_for_the_next_request(team, app, end):
    tokens = app.tokens()
    end(team, app, tokens)

    assert app.holding(tokens).get("/v1/me").status_code == 401
    assert app.refresh(tokens).status_code in (400, 401)


def test_a_consent_does_not_outlast_the_token_that_gave_it(team, app, later):
    fields = {"expires": int(clock.now()) + 20 * clock.MINUTE}
    brief = ok(team.key.post(f"/v1/users/{team.member.id}/tokens", json=fields), 201)["token"]
    tokens = ok(app.refresh(app.tokens(team.member.with_secret(brief))))

    assert 19 * clock.MINUTE < tokens["expires_in"] <= 20 * clock.MINUTE
    later(21 * clock.MINUTE)
    assert app.holding(tokens).get("/v1/me").status_code == 401
    assert ok(app.refresh(tokens), 400)["error"] == "invalid_grant"


def test_an_app_that_was_allowed_twice_is_shut_out_at_once(team, app, public):
    path, other = f"/v1/users/{team.member.id}/authorisations", App(team, public)
    twice, unused_code = [app.tokens(scope="read"), app.tokens(scope="write")], app.code()
    spared = [app.client(team.colleague), other.client()]
    listed, kept = ok(team.member.get(path))
    assert (listed["client_id"], listed["access"]) == (app.id, "write")

    ok(team.member.delete(f"{path}/{listed['id']}"), 204)

    assert [app.holding(tokens).get("/v1/me").status_code for tokens in twice] == [401, 401]
    assert ok(app.trade(unused_code), 400)["error"] == "invalid_grant"
    assert [client.get("/v1/me").status_code for client in spared] == [200, 200]
    assert ok(team.member.get(path)) == [kept]


def test_a_consent_that_names_no_sign_in_works_until_a_deactivation(team, app):
    tokens = app.tokens()
    (allowed,) = oauth.authorisations_of(team.member.id)
    oauth.authorisations.save(replace(allowed, token_id=None))

    renewed = app.holding(ok(app.refresh(tokens)))
    ok(renewed.get("/v1/me"))
    reactivate(team, app, tokens)
    ok(renewed.get("/v1/me"), 401)


def test_an_app_cannot_change_a_price_by_changing_a_brand(team, app):
    def brand(**prices):
        fields = {"Name": "Brand", "Prices": {"Currency": "USD", **prices} if prices else None}
        return {"BrandId": ok(team.key.post("/v1/Brand", json=fields), 201)["BrandId"]}

    site, usual = app.client(team.admin), brand(PhotoCents=500)
    path = f"/v1/Group/{team.key.new_group(**usual)['GroupId']}"

    for other in (brand(PhotoCents=1), brand(PhotoCents=500, GroupCents=1), brand()):
        assert "never through an app" in ok(site.put(path, json=other), 403)["Error"]
    assert ok(site.get(path))["BrandId"] == usual["BrandId"]
    ok(site.put(path, json=brand(PhotoCents=500)))
    ok(team.member.put(path, json=brand(PhotoCents=1)))


def test_an_app_cannot_read_prepaid_codes(team, app, public):
    shop, site = Shop(team, public), app.client(team.admin)
    code = shop.code(1)
    order = ok(shop.at_counter(Tokens=[code], TotalCents=500), 201)

    ok(site.get("/v1/Token"), 403)

    assert ok(site.get(f"/v1/Order/{order['OrderId']}"))["Tokens"] == [code[-4:]]
    for path in ("/v1/Order", "/v1/Order?Format=csv", "/v1/Purchase/Pending"):
        assert code not in site.get(path).text
