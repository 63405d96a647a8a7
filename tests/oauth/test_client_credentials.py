"""An app that an admin allows to act without a member."""

import pytest
from oauthlib.oauth2 import BackendApplicationClient

from safelight.foundation import clock
from tests.access.scene import IMAGE
from tests.support.apps import App
from tests.support.team import ok


@pytest.fixture
def site(team, public):
    return App(team, public, without_member="write", redirect_uris=[])


def test_it_posts_to_invision_as_an_api_key_does(team, public, site):
    library = BackendApplicationClient(site.id)
    answer = public.http.post(
        "/oauth/token/", content=library.prepare_request_body(), auth=(site.id, site.secret)
    )
    tokens = library.parse_request_body_response(answer.text)
    client = site.holding(tokens)
    category = ok(client.post("/api/gallery/categories", json={"name": "Rivers"}), 201)["id"]
    fields = {"category": category, "caption": "Weir", "filename": "a.jpg", "image": IMAGE}

    nameless = ok(client.post("/api/gallery/images", data=fields), 400)
    posted = ok(client.post("/api/gallery/images", data=fields | {"author": team.member.id}), 201)

    assert "refresh_token" not in tokens
    assert (nameless["errorMessage"], posted["author"]["id"]) == ("NO_AUTHOR", team.member.id)


def test_an_app_needs_an_admins_leave_and_its_secret(app):
    assert ok(app.own_token(), 400)["error"] == "unauthorized_client"
    assert ok(app.edit(without_member="Read"))["without_member"] == "read"
    for secret in (None, "sl_app_wrong"):
        assert ok(app.own_token(client_secret=secret), 401)["error"] == "invalid_client"
    assert ok(app.own_token())["scope"] == "read"
    assert ok(app.own_token(scope="write"), 400)["error"] == "invalid_scope"


def test_it_is_held_to_its_scope_its_organisation_and_what_no_app_may_do(team, rivals, site):
    reader, writer = (site.holding(ok(site.own_token(scope=scope))) for scope in ("read", None))
    organisation = f"/v1/organisations/{team.id}"

    ok(reader.get(f"{organisation}/images"))
    ok(reader.post("/v1/Group"), 403)
    ok(writer.get(f"/v1/organisations/{rivals.id}/images"), 403)
    ok(writer.get(f"{organisation}/api-keys"), 403)
    ok(writer.post(f"{organisation}/api-keys"), 403)
    ok(writer.put(f"{organisation}/apps/{site.id}", json={"name": "Mine"}), 403)
    ok(writer.put("/v1/Payments", json={"Counter": True}), 403)
    ok(writer.post("/v1/oauth/consent", json={"client_id": site.id}), 403)


@pytest.mark.parametrize("ending", ["expiry", "sign-out", "a change", "revocation", "oauth off"])
def test_its_token_ends(team, public, site, later, deploy, ending):
    tokens = ok(site.own_token())
    ok(site.holding(tokens).get("/v1/me"))

    {
        "expiry": lambda: later(clock.HOUR + 1),
        "sign-out": lambda: ok(public.post("/v1/oauth/revoke", json={"token": tokens["access_token"]})),
        "a change": lambda: ok(site.edit(without_member="read")),
        "revocation": lambda: ok(team.key.delete(f"/v1/organisations/{team.id}/apps/{site.id}"), 204),
        "oauth off": lambda: deploy("hail"),
    }[ending]()

    ok(site.holding(tokens).get("/v1/me"), 401)


def test_saving_an_app_as_it_was_read_ends_no_token(site):
    tokens = ok(site.own_token())

    ok(site.edit(**ok(site.edit())))

    ok(site.holding(tokens).get("/v1/me"))


def test_an_app_needs_a_way_to_sign_in(team, public, site):
    assert "without_member" in ok(site.edit(without_member="none"), 400)["error"]["message"]
    ok(team.key.post(f"/v1/organisations/{team.id}/apps", json={"name": "Idle"}), 400)
    assert (
        public.get("/oauth/authorize", params={"client_id": site.id, "response_type": "code"}).status_code
        == 400
    )


def test_the_trail_names_the_app_or_the_key_with_which_a_thing_was_done(team, site, app):
    path = f"/v1/organisations/{team.id}"
    kiosk = team.key.with_secret(
        ok(team.key.post(f"{path}/api-keys", json={"name": "Kiosk"}), 201)["api_key"]
    )
    for client in (site.holding(ok(site.own_token())), app.client(team.admin), kiosk):
        ok(client.delete(f"/v1/Group/{team.key.new_group()['GroupId']}"))

    entries = ok(team.key.get(f"{path}/audit", params={"action": "group.deleted"}))["entries"]

    assert [(each["actor"]["kind"], each["via"]) for each in entries] == [
        ("key", "Kiosk"),
        ("user", "School site"),
        ("app", "School site"),
    ]
