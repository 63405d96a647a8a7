"""Signing in with a trusted issuer's tokens. `test_provider.py` does so with a real provider."""

import pytest
from cryptography.hazmat.primitives.asymmetric import ec

from safelight.foundation import clock, ids
from safelight.foundation.parallel import map_parallel
from safelight.usecases.accounts import cognito
from tests.support import roll
from tests.support.issuers import Issuer
from tests.support.team import ok

STRANGERS_KEY = ec.generate_private_key(ec.SECP256R1())


@pytest.fixture
def trusted(issuer, operator, team):
    return issuer.trust(operator, team)


@pytest.fixture
def me(public, issuer):
    def ask(*args, status=200, **claims):
        return ok(public.with_secret(issuer.token(*args, **claims)).get("/v1/me"), status)

    return ask


def users_of(team):
    return ok(team.key.get(f"/v1/organisations/{team.id}/users"))["users"]


def test_first_tokens_that_race_make_one_user(team, issuer, trusted, me):
    claims = {"given_name": "Kim", "family_name": "Lee", "email": "kim@example.com", "email_verified": True}

    answers = map_parallel(lambda _: me(**claims), range(4))

    (user,) = users_of(team)
    assert {each["id"] for each in answers} == {user["id"]}
    assert (user["role"], user["last_name"], user["email"]) == ("user", "Lee", "kim@example.com")
    assert user["identity"] == {"issuer": issuer.url, "sub": "kim"}


def test_any_api_may_be_a_members_first(team, issuer, operator, public):
    issuer.trust(operator, team, role="member")
    paths = [
        *("/v2/photos", "/v1/Group", "/api/v1/collection/list", f"/v1/organisations/{team.id}/images"),
        *("/gallery/images", "/v1/users", "/v1/Order", f"/g/{team.key.new_group()['Token']}/photos"),
    ]

    for path in paths:
        assert public.with_secret(issuer.token(path)).get(path).status_code == 200, path
    upload = {"filename": "a.jpg", "size": 1}
    ok(public.with_secret(issuer.token()).post("/v1/uploads", json=upload), 201)


def test_a_person_is_their_issuer_and_sub_and_never_their_address(team, operator, trusted, me, public):
    theirs, other = {"email": "admin@example.com", "email_verified": True}, Issuer()
    other.trust(operator, team)
    namesake = ok(public.with_secret(other.token()).get("/v1/me"))
    other.stop()

    people = [team.admin.id, me(**theirs)["id"], me("KIM", email="new@example.com")["id"], namesake["id"]]

    assert len(set(map(str, people))) == 4
    assert (me(email="moved@example.com")["id"], me()["role"]) == (people[1], "user")
    listed = ok(team.key.get(f"/v1/organisations/{team.id}/users", params={"limit": 2}))
    rest = ok(team.key.get(f"/v1/organisations/{team.id}/users", params={"next": listed["next"]}))
    assert [each["email"] for each in listed["users"] + rest["users"]] == [None] * 3
    assert ok(team.key.put(f"/v1/users/{people[1]}", json=me() | {"role": "member", "permissions": None}))
    assert me()["role"] == "member"


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ({"key": STRANGERS_KEY}, "signature"),
        ({"algorithm": "none"}, "must be signed"),
        ({"algorithm": "HS256", "key": "s" * 32}, "must be signed"),
        ({"aud": "another"}, "not trusted"),
        ({"aud": None}, "not trusted"),
        ({"aud": {"a": 1}}, "not trusted"),
        ({"iss": "https://elsewhere.example"}, "not trusted"),
        ({"exp": 1}, "expired"),
        ({"exp": None}, "`exp`"),
        ({"exp": float("nan")}, "`exp`"),
        ({"nbf": 2**39}, "not valid yet"),
        ({"sub": ""}, "`sub`"),
        ({"sub": "\ud800"}, "not valid"),
        ({"events": {}}, "not valid"),
    ],
    ids=lambda each: next(iter(each)) if isinstance(each, dict) else each,
)
def test_a_faulty_token_is_401_with_its_cause_and_makes_no_member(team, trusted, me, fault, cause):
    assert cause in me(status=401, **fault)["error"]["message"]
    assert users_of(team) == []


def test_each_audience_leads_to_its_own_organisation(team, rivals, issuer, operator, trusted, me):
    issuer.trust(operator, rivals, audience="rivals")
    issuer.trust(operator, team, audience="staff", role="admin")

    assert me(aud=["rivals", "unknown"])["organisation_id"] == str(rivals.id)
    assert me(aud=["staff", issuer.audience])["role"] == "user"
    me(aud=["rivals", "staff"], status=401)
    ok(operator.post("/v2/issuers", json=issuer.fields(rivals)), 409)


def test_a_new_key_works_at_once_and_a_withdrawn_one_ends_within_the_hour(issuer, trusted, me, later):
    old = {"kid": issuer.kid, "key": issuer.keys[issuer.kid]}
    issuer.rotate()
    assert me()["id"] == me(**old)["id"]

    del issuer.keys[old["kid"]]
    later(clock.HOUR + 1)
    me(status=401, **old)


def test_a_flood_of_unknown_kids_fetches_once_in_ten_seconds(issuer, trusted, me, public, monkeypatch):
    now = clock.now()
    monkeypatch.setattr(clock, "now", lambda: now)

    def status(_):
        return public.with_secret(issuer.token(kid=ids.new_token())).get("/v2/me").status_code

    assert set(map_parallel(status, range(30))) <= {401, 503}
    assert (issuer.fetches, me()["role"]) == (2, "user")
    issuer.rotate()
    now += 10
    assert (me()["role"], issuer.fetches) == ("user", 3)


def test_while_the_issuer_is_down_known_keys_work_for_a_day(issuer, operator, trusted, me, later):
    issuer.is_down = True
    later(2 * clock.HOUR)

    assert me()["id"] == me()["id"]
    assert issuer.fetches == 2
    me(kid="new", status=503)
    assert "answered 503" in ok(operator.get(f"/v2/issuers/{trusted['id']}"))["keys_failure"]
    later(clock.DAY)
    me(status=503)
    issuer.is_down = False
    later(10)
    me()


def test_deactivating_erasing_and_distrusting(team, issuer, operator, public, trusted, me, later):
    kim, lee = me(), me("lee")
    phone = public.with_secret(issuer.token("lee"))
    lasting = ok(phone.post(f"/v1/users/{lee['id']}/tokens"), 201)
    assert lasting["expires"] <= clock.now() + 600, "What a token issues ends with it"

    ok(team.key.put(f"/v1/users/{kim['id']}", json={"active": False}))
    ok(team.key.delete(f"/v1/users/{lee['id']}"), 204)
    assert "deactivated" in me(status=401)["error"]["message"]
    assert "erased" in ok(phone.get("/v2/me"), 401)["detail"]
    later(1)
    me("lee", auth_time=clock.now() - 60, status=401)
    anew = me("lee")
    assert anew["id"] != lee["id"]

    ok(operator.delete(f"/v2/issuers/{trusted['id']}"), 204)
    me("lee", status=401)
    issuer.trust(operator, team)
    assert me("lee")["id"] == anew["id"]


@pytest.mark.parametrize("typed", ["{}/", " {} ", "{}/.well-known/openid-configuration"])
def test_an_issuer_is_stored_as_it_spells_itself(team, issuer, operator, typed):
    assert issuer.trust(operator, team, issuer=typed.format(issuer.url))["issuer"] == issuer.url


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        ({"issuer": "https://elsewhere.example"}, "names itself"),
        ({"jwks_uri": "https://elsewhere.example/keys"}, "only this machine"),
        ({"jwks_uri": None}, "lacks"),
        ({"keys": [{"kty": "oct", "k": "c2VjcmV0"}, 7]}, "has 0"),
        ({"padding": "x" * 300_000}, "256 KB"),
    ],
    ids=lambda each: next(iter(each)) if isinstance(each, dict) else each,
)
def test_an_issuer_that_cannot_be_used_is_refused_with_the_cause(team, issuer, operator, document, cause):
    issuer.document = document

    assert cause in ok(operator.post("/v2/issuers", json=issuer.fields(team)), 400)["detail"]


def test_the_stacks_own_pool_is_trusted_in_the_same_way(team, issuer, trusted, me, public, monkeypatch):
    access = {"aud": None, "client_id": issuer.audience, "token_use": "access"}
    linked = ids.new_uuid()
    ok(team.key.put(f"/v1/users/{team.member.id}", json={"cognito_sub": linked}))
    monkeypatch.setenv(cognito.ISSUER_VARIABLE, issuer.url)

    assert me(**access)["id"] == me(token_use="id")["id"] == users_of(team)[0]["id"]
    assert me(linked, **access)["id"] == me(linked)["id"] == str(team.member.id)
    assert roll.back_up(public.with_secret(issuer.token(**access)))["visibility"] == "private"
