"""What the table of routes can't show of API keys with few permissions."""

import pytest

from safelight_cli.sandbox import queues
from tests.access.scene import IMAGE
from tests.support import roll
from tests.support.pictures import picture
from tests.support.team import ok


@pytest.fixture
def keys(team):
    return f"/v1/organisations/{team.id}/api-keys"


def test_a_key_that_only_uploads_does_so_through_every_api_and_gets_nothing_back(team):
    kiosk, group = team.limited_key("photo_upload"), team.member.new_group()
    category = ok(team.key.post("/gallery/categories", json={"name": "Rivers"}), 201)["id"]
    post = {"category": category, "author": 0, "caption": "Weir", "filename": "a.jpg", "image": IMAGE}
    content, secret = roll.new_picture(), roll.back_up(team.key, caption="Secret")

    offered = roll.offer(kiosk, content, parts=True)
    kiosk.http.put(offered["upload"]["parts"][0]["url"], content=content)
    assert ok(kiosk.post(offered["upload"]["url"]))["state"] == "waiting"
    kiosk.send(kiosk.slots(group)[0], picture())
    assert kiosk.post(f"/v1/organisations/{team.id}/images", files={"image": picture()}).is_success
    ok(kiosk.post("/gallery/images", json=post), 201)
    ok(kiosk.post("/gallery/images", json=post | {"author": team.member.id}), 403)
    queues.drain()

    assert [each["state"] for each in roll.listed(team.key)] == ["ready"] * 5
    known = ok(kiosk.post("/v2/photos/check", json={"sha256s": [roll.described(content)["sha256"]]}))
    assert list(known["found"].values()) == [{"id": offered["id"], "state": "ready"}]
    assert "`library_read`" in ok(kiosk.get(f"/v2/photos/{offered['id']}"), 403)["detail"]
    bare = ok(kiosk.post(f"/v2/photos/{secret['id']}/complete"))
    assert (bare["urls"], bare["caption"], bare["sha256"]) == ({}, None, None)


def test_reading_has_two_depths_in_lists_and_in_the_feed(team):
    shallow, deep = team.limited_key("library_read"), team.limited_key("library_read", "photo_see_any")
    followers = roll.Follower(shallow), roll.Follower(deep)
    for each in followers:
        each.sync()
    open_to_staff, private = roll.back_up(team.member, visibility="organisation"), roll.back_up(team.key)
    album = roll.new_album(team.member, link=True)
    ok(team.member.delete(f"/v2/albums/{roll.new_album(team.member)['id']}"), 204)

    assert followers[0].sync().keys() == {open_to_staff["id"]}
    assert followers[1].sync().keys() > {open_to_staff["id"], private["id"], album["id"]}
    assert [each.differences() for each in followers] == [{}, {}]
    assert followers[1].copy[album["id"]]["link"] is None
    assert sum(month["count"] for month in roll.listed(shallow, "/v2/timeline")) == 1


def test_a_key_says_what_it_may_do_and_an_unlimited_one_keeps_all(team, keys):
    key = team.limited_key("photo_upload", "audit_read")

    assert ok(key.get("/v1/me"))["permissions"] == ok(key.get("/v2/me"))["permissions"]
    assert [each.get("permissions") for each in ok(team.key.get(keys))] == [
        None,
        ["audit_read", "photo_upload"],
    ]
    assert ok(team.key.get("/v1/me"))["permissions"] == ok(team.admin.get("/v1/me"))["permissions"]


@pytest.mark.parametrize(
    ("sent", "cause"),
    [
        ({"json": {"permissions": []}}, "permissions"),
        ({"data": {"permissions": ""}}, "permissions"),
        ({"json": {"permission": ["library_read"]}}, "permission"),
        ({"json": {"permissions": ["read"]}}, "library_read"),
        ({"json": {"permissions": ["photo_moderate"]}}, "also needs `photo_see_any`"),
    ],
)
def test_a_limit_that_cannot_be_read_issues_no_key(team, keys, sent, cause):
    assert cause in ok(team.key.post(keys, **sent), 400)["error"]["message"]


def test_a_limited_key_makes_no_credential_with_more_than_it_has(team, keys):
    key = team.limited_key("key_manage", "member_manage", "member_read")
    members, person = (
        f"/v1/organisations/{team.id}/members",
        {"first_name": "Uma", "email": "uma@example.com"},
    )

    assert ok(key.post(keys), 201)["permissions"] == ["key_manage", "member_manage", "member_read"]
    ok(key.post(keys, json={"permissions": ["library_read"]}), 403)
    ok(key.delete(f"{keys}/{ok(team.key.get(keys))[0]['id']}"), 403)
    ok(key.post(f"/v1/organisations/{team.id}/apps", json={"name": "Site", "without_member": "write"}), 403)
    ok(key.post(members, json=person | {"role": "photographer"}), 403)
    ok(key.post(f"/v1/users/{team.admin.id}/tokens"), 403)
    ok(key.put(f"/v1/users/{team.admin.id}", json={"cognito_sub": "mine"}), 403)
    ok(key.delete(f"/v1/users/{team.admin.id}"), 403)

    user = ok(key.post(members, json=person | {"role": "user"}), 201)
    ok(key.post(f"/v1/users/{user['id']}/tokens"), 201)
    ok(key.put(f"/v1/users/{user['id']}", json={"role": "admin"}), 403)


def test_a_limited_key_is_no_way_in_for_an_organisation_that_would_lock_itself_out(team, keys):
    team.limited_key("key_manage")

    ok(team.key.delete(f"{keys}/{ok(team.key.get(keys))[0]['id']}"), 409)
