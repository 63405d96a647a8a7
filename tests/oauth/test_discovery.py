"""What the server tells a client about itself: its metadata, and how to log in."""

import pytest

from tests.support.apps import PKCE, VERIFIER, error_of, query_of, works
from tests.support.team import ok

METADATA = "/.well-known/oauth-authorization-server"
BASIC = 'Basic realm="Safelight"'


@pytest.mark.parametrize("has_cdn", [True, False])
def test_the_issuer_is_where_the_metadata_is(sandbox, public, deploy, monkeypatch, has_cdn):
    monkeypatch.setattr(sandbox, "cdn", has_cdn)
    told = ok(public.get(METADATA))

    assert told["issuer"] == sandbox.url
    assert public.get(told["service_documentation"]).status_code == 200
    deploy("hail")
    assert public.get(METADATA).status_code == 404


def test_all_that_the_metadata_offers_works(app, public):
    told = ok(public.get(METADATA))
    logins = {
        "client_secret_basic": ({}, (app.id, app.secret)),
        "client_secret_post": ({"client_id": app.id, "client_secret": app.secret}, None),
        "none": ({"client_id": app.id}, None),
    }

    def post(endpoint, login, **fields):
        given, auth = logins[login]
        return ok(public.post(told[f"{endpoint}_endpoint"], data=given | fields, auth=auth))

    (kind,), (method,) = told["response_types_supported"], told["code_challenge_methods_supported"]
    asking = PKCE | {"response_type": kind, "code_challenge_method": method}
    asking["scope"] = " ".join(told["scopes_supported"])
    by_code, by_refresh, by_secret = told["grant_types_supported"]
    assert public.get(told["authorization_endpoint"], params=app.asking(**asking)).status_code == 200
    assert told["revocation_endpoint_auth_methods_supported"] == list(logins)
    for login in told["token_endpoint_auth_methods_supported"]:
        code = query_of(ok(app.consent(**asking))["location"])["code"]
        tokens = post("token", login, grant_type=by_code, code=code, code_verifier=VERIFIER)
        tokens = post("token", login, grant_type=by_refresh, refresh_token=tokens["refresh_token"])
        assert (tokens["scope"], works(app, tokens)) == (asking["scope"], True)
        post("revocation", login, token=tokens["refresh_token"])
        assert not works(app, tokens)
    ok(app.edit(without_member="read"))
    assert works(app, post("token", "client_secret_basic", grant_type=by_secret))


def test_a_failed_login_gets_a_basic_challenge_on_every_route(app, public):
    tokens = app.tokens()
    fields = {"grant_type": "refresh_token", "refresh_token": tokens["refresh_token"]}
    fields["token"] = tokens["access_token"]
    paths = ["/api/v1/oauth/access_token", "/api/oauth2/token", "/v1/auth/oauth2/token", "/oauth/token"]
    logins = [
        {"auth": (app.id, "wrong")},
        {"auth": ("1-unknown", "")},
        {"headers": {"Authorization": "Basic !"}},
    ]
    answers = [public.get("/v1/auth/oauth2/token", params=fields, **login) for login in logins]
    for path in (*paths, "/v1/oauth/revoke", "/api/oauth2/revoke"):
        answers += [public.post(path, data=fields, **login) for login in logins]
        answers.append(public.post(path, data=fields | {"client_id": app.id, "client_secret": "wrong"}))
    answers += [app.trade(app.code(), client_secret="wrong"), app.own_token(client_secret="wrong")]

    assert {(error_of(each, 401), each.headers["www-authenticate"]) for each in answers} == {
        ("invalid_client", BASIC)
    }
    assert works(app, tokens)


def test_a_members_failed_login_still_gets_a_bearer_challenge(app, public):
    assert app.consent(public.with_secret("sl_token_wrong")).headers["www-authenticate"] == "Bearer"
