import json
import time
import uuid

import jwt
import pytest
from cryptography.hazmat.primitives.asymmetric import rsa

from safelight.stores import deployment
from safelight.usecases.accounts import cognito
from safelight_cli.sandbox.serving import HttpResponse, Server
from tests.support.apps import App
from tests.support.team import ok

POOL_KEY, OTHER_KEY = (rsa.generate_private_key(65537, 2048) for _ in range(2))


@pytest.fixture(scope="module")
def issuer():
    """A user pool's published keys, on loopback."""
    key = jwt.algorithms.RSAAlgorithm.to_jwk(POOL_KEY.public_key(), as_dict=True)
    keys = json.dumps({"keys": [key | {"kid": "pool", "use": "sig", "alg": "RS256"}]}).encode()
    server = Server("127.0.0.1", 0, lambda request: HttpResponse(200, body=keys))
    yield f"http://127.0.0.1:{server.port}/pool"
    server.stop()


@pytest.fixture
def sub(team):
    subject = str(uuid.uuid4())
    ok(team.key.put(f"/v1/users/{team.member.id}", json={"cognito_sub": subject}))
    return subject


@pytest.fixture
def signed_in(public, issuer, sub, monkeypatch):
    monkeypatch.setenv(cognito.ISSUER_VARIABLE, issuer)
    monkeypatch.setenv(cognito.CLIENTS_VARIABLE, "ios,android")

    def client(key=POOL_KEY, algorithm="RS256", kid="pool", **changes):
        claims = {
            "iss": issuer,
            "sub": sub,
            "exp": time.time() + 600,
            "token_use": "access",
            "client_id": "android",
        }
        return public.with_secret(jwt.encode(claims | changes, key, algorithm, {"kid": kid}))

    return client


def test_an_access_token_is_its_member_on_all_five_apis(team, signed_in):
    member = signed_in()

    assert ok(member.get("/v1/me"))["id"] == str(team.member.id)
    ok(member.post("/v1/Group"), 201)
    assert member.post(f"/v1/users/{team.member.id}/galleries", json={"name": "Best"}).is_success
    ok(member.get("/api/v1/collection/list"))
    ok(member.get(f"/v1/organisations/{team.id}/images"))
    ok(member.get("/gallery/images"))


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ({"key": OTHER_KEY}, "not valid"),
        ({"key": None, "algorithm": "none"}, "not valid"),
        ({"key": "s" * 32, "algorithm": "HS256"}, "not valid"),
        ({"kid": "unknown"}, "not valid"),
        ({"iss": "https://elsewhere.example/pool"}, "not trusted"),
        ({"exp": 1}, "expired"),
        ({"token_use": "id"}, "not its ID token"),
        ({"client_id": "web"}, "another app client"),
        ({"sub": "stranger"}, "No member"),
    ],
)
def test_a_faulty_token_is_401_with_its_cause(signed_in, fault, cause):
    assert cause in ok(signed_in(**fault).get("/v1/me"), 401)["error"]["message"]


@pytest.mark.parametrize("change", [{"active": False}, {"cognito_sub": ""}])
def test_a_token_stops_with_its_member_or_its_link(team, signed_in, change):
    ok(team.key.put(f"/v1/users/{team.member.id}", json=change))

    ok(signed_in().get("/v1/me"), 401)


def test_only_an_admin_links_a_cognito_user_and_to_one_member(team, rivals, sub):
    ok(team.colleague.put(f"/v1/users/{team.colleague.id}", json={"cognito_sub": "mine"}), 403)
    ok(rivals.key.put(f"/v1/users/{rivals.member.id}", json={"cognito_sub": sub}), 409)


def link(client, user, sub, status=200):
    return ok(client.put(f"/v1/users/{user.id}", json={"cognito_sub": sub}), status)


def assign(operator, sub, team):
    ok(operator.put(f"/v1/cognito-users/{sub}", json={"organisation_id": team.id}), 204)


def test_among_several_organisations_only_the_one_that_the_operator_names_links_a_user(
    operator, team, rivals, signed_in
):
    newcomer = str(uuid.uuid4())
    assert "operator" in link(rivals.key, rivals.member, newcomer, 409)["error"]["message"]
    assign(operator, newcomer, team)
    link(rivals.key, rivals.member, newcomer, 409)
    link(team.key, team.colleague, newcomer)
    assert ok(signed_in(sub=newcomer).get("/v1/me"))["id"] == str(team.colleague.id)


def test_the_only_organisation_links_on_its_own_word(team, signed_in, monkeypatch):
    monkeypatch.setattr(deployment, "organisation_ids", lambda expect: iter([team.id]))
    link(team.key, team.colleague, str(uuid.uuid4()))


def test_the_operator_may_trust_every_admin_but_an_unlinked_user_stays_their_organisations(
    operator, team, rivals, sub, signed_in
):
    link(team.key, team.member, "")
    ok(operator.put("/v1/settings", json={"admins_link_any_cognito_user": True}))
    try:
        link(rivals.key, rivals.member, str(uuid.uuid4()))
        link(rivals.key, rivals.member, sub, 409)
    finally:
        ok(operator.put("/v1/settings", json={"admins_link_any_cognito_user": False}))
    link(team.key, team.colleague, sub)


def test_the_operator_frees_a_user_whom_the_wrong_organisation_has_taken(
    operator, team, rivals, sub, signed_in
):
    assign(operator, sub, rivals)
    ok(signed_in().get("/v1/me"), 401)
    assert ok(team.member.get("/v1/me"))["cognito_sub"] is None
    link(rivals.key, rivals.member, sub)


def test_an_apps_tokens_end_with_the_cognito_sign_in_that_allowed_it(team, public, signed_in):
    site = App(team, public).client(signed_in())
    ok(site.get("/v1/me"))

    ok(team.key.put(f"/v1/users/{team.member.id}", json={"cognito_sub": ""}))

    ok(site.get("/v1/me"), 401)
