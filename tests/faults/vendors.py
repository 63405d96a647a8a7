"""Scenarios of signing in with OAuth, and of collections within collections."""

from safelight.foundation import ids
from tests.support.apps import CALLBACK, App, Phone, error_of, query_of
from tests.support.team import ok


def _persist(send, *arguments):
    return next(response for _ in range(10) if (response := send(*arguments)).status_code != 503)


def sign_in(shoot):
    member, app = shoot.team.member, App(shoot.team, shoot.client.with_secret(None))
    yield
    # A trade that took effect unanswered has spent its code, so the app asks the member again.
    for _ in range(2):
        code = query_of(ok(_persist(app.consent))["location"])["code"]
        answer = _persist(app.trade, code)
        if answer.is_success:
            break
        assert answer.json()["error"] == "invalid_grant"
    tokens = ok(_persist(app.refresh, ok(answer)))
    yield
    assert ok(app.holding(ok(app.refresh(tokens))).get("/v1/me"))["id"] == str(member.id)


def refresh_and_reuse(shoot):
    phone = Phone(shoot.team, shoot.client.with_secret(None))
    first = phone.tokens()
    yield
    second = ok(_persist(phone.refresh, first))
    assert ok(_persist(phone.refresh, first))["refresh_token"] == second["refresh_token"]
    ok(_persist(phone.holding(second).get, "/v1/me"))
    third = ok(_persist(phone.refresh, second))
    assert error_of(_persist(phone.refresh, first)) == "invalid_grant"
    yield
    assert error_of(phone.refresh(third)) == "invalid_grant"
    assert len(phone.reuses_in_the_trail(first)) == 1


def sign_out(shoot):
    app = App(shoot.team, shoot.client.with_secret(None))
    tokens = app.tokens()
    yield
    ok(_persist(lambda: app.revoke(tokens["refresh_token"], auth=(app.id, app.secret))))
    yield
    assert error_of(app.refresh(tokens)) == "invalid_grant"


def act_without_a_member(shoot):
    app = App(shoot.team, shoot.client.with_secret(None))
    yield
    ok(_persist(lambda: app.edit(without_member="read")))
    tokens = ok(_persist(app.own_token))
    ok(_persist(app.holding(tokens).get, "/v1/me"))
    yield
    ok(app.holding(ok(app.own_token())).get(f"/v1/organisations/{shoot.team.id}/images"))


def register_and_revoke(shoot):
    path, key = f"/v1/organisations/{shoot.team.id}/apps", {"Idempotency-Key": ids.new_token()}
    yield
    fields = {"name": key["Idempotency-Key"], "redirect_uris": [CALLBACK]}
    made = ok(shoot.insist("POST", path, json=fields, headers=key), 201)
    assert shoot.insist("DELETE", f"{path}/{made['client_id']}").status_code in (204, 404)
    yield
    assert fields["name"] not in [app["name"] for app in ok(shoot.client.get(path))]


def nest_collections(shoot):
    (photo,) = shoot.listed_in(shoot.group) or [shoot.client.upload(shoot.group)["PhotoId"]]
    reference = ids.new_token()
    parent = ok(shoot.client.post("/collection", json={"collection": {}}))["collection"]["_id"]
    child = {"collection": {"_id_parent": parent, "reference": reference}, "objects": [photo]}
    yield
    made = ok(shoot.insist("POST", "/collection", json=child, headers={"Idempotency-Key": reference}))
    assert (made["_count"], len(ok(shoot.insist("GET", f"/collection/list/{parent}")))) == (1, 1)
    assert shoot.insist("DELETE", f"/collection/{parent}").status_code in (200, 404)
    yield
    for gone in (parent, made["collection"]["_id"]):
        ok(shoot.client.get(f"/collection/{gone}"), 404)
    assert ok(shoot.client.get(f"/v1/images/{photo}"))["collections"] == []


def change_time_zone(shoot):
    zone = "Asia/Tokyo" if ok(shoot.client.get("/v1/Owner"))["Timezone"] == "UTC" else "UTC"
    yield
    ok(shoot.insist("PUT", "/v1/Owner", json={"Timezone": zone}))
    assert ok(shoot.insist("GET", "/v1/Owner"))["Timezone"] == zone
    yield


SCENARIOS = [
    *(sign_in, refresh_and_reuse, sign_out, act_without_a_member, register_and_revoke),
    *(change_time_zone, nest_collections),
]
