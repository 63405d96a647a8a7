"""Scenarios of an app. Whatever fails, a follower of the feed ends with the truth."""

from safelight.foundation import ids
from safelight_cli.sandbox import queues
from tests.support import roll
from tests.support.team import ok


def _following(*clients):
    followers = [roll.Follower(client) for client in clients]
    for each in followers:
        each.sync()
    return followers


def _check(followers):
    for each in followers:
        assert each.sync()
        assert each.differences() == {}


def back_up(shoot):
    content, followers = roll.new_picture(), _following(shoot.team.colleague)
    files = [roll.described(content, group=shoot.group["GroupId"])]
    yield
    (item,) = ok(shoot.insist("POST", "/v2/photos", json={"files": files}), 201)["items"]
    ok(roll.send(shoot.client, item, content))
    yield
    _check(followers)
    assert [each["id"] for each in followers[0].copy.values() if each["sha256"] == files[0]["sha256"]] == [
        item["id"]
    ]


def change_in_a_batch(shoot):
    photo = roll.back_up(shoot.client, group=shoot.group["GroupId"])
    followers = _following(shoot.team.colleague)
    items = [{"id": photo["id"], "visibility": "private"}]
    yield
    while ok(shoot.insist("POST", "/v2/photos/batch", json={"items": items}))["items"][0]["status"] == 503:
        pass
    yield
    assert followers[0].sync()[photo["id"]] is None


def add_a_sidecar(shoot):
    photo = roll.back_up(shoot.client, group=shoot.group["GroupId"])
    followers = _following(shoot.team.colleague)
    body = {"items": [{"id": photo["id"], "caption": "Otter", "instant": "2009-07-12T12:00:00Z"}]}
    yield
    while ok(shoot.insist("POST", "/v2/photos/sidecars", json=body))["items"][0]["status"] == 503:
        pass
    yield
    assert followers[0].sync()[photo["id"]]["caption"] == "Otter"


def share_and_unshare(shoot):
    if not shoot.listed_in(shoot.group):
        roll.back_up(shoot.client, group=shoot.group["GroupId"])
    (photo,) = roll.listed(shoot.client)
    guest, other = (shoot.team.hire(ids.new_token(), "user") for _ in range(2))
    path = f"/v2/albums/{roll.new_album(shoot.client, members=[guest])['id']}"
    leaving = f"/v2/albums/{roll.new_album(shoot.client, photo, members=[other])['id']}"
    followers = _following(guest, other)
    yield
    ok(shoot.insist("POST", f"{path}/photos", json={"add": [photo["id"]]}))
    assert shoot.insist("DELETE", leaving).status_code in (204, 404)
    yield
    _check(followers)
    assert [photo["id"] in each.copy for each in followers] == [True, False]
    ok(shoot.client.delete(path), 204)


def delete_and_restore_in_an_album(shoot):
    # A new photo each time, as each further album of a photo would add to the calls.
    first = roll.back_up(shoot.client, group=shoot.group["GroupId"])
    others = [each for each in roll.listed(shoot.client, fields="id") if each["id"] != first["id"]]
    second = others[-1] if others else roll.back_up(shoot.client, group=shoot.group["GroupId"])
    guest = shoot.team.hire(ids.new_token(), "user")
    path = f"/v2/albums/{roll.new_album(shoot.client, first, second, members=[guest])['id']}"
    queues.drain()
    followers = _following(guest)
    yield
    ok(shoot.insist("DELETE", f"/v2/photos/{first['id']}"), 204)
    ok(shoot.insist("POST", f"/v2/photos/{first['id']}/restore"))
    yield
    _check(followers)
    assert roll.ids(roll.listed(guest, f"{path}/photos")) == roll.ids([first, second])
    ok(shoot.client.delete(path), 204)


def sync(shoot):
    if not shoot.listed_in(shoot.group):
        roll.back_up(shoot.client, group=shoot.group["GroupId"])
    yield
    page = ok(shoot.insist("GET", "/v2/changes"))
    yield
    assert roll.ids(page["items"]) == roll.ids(roll.listed(shoot.client))


SCENARIOS = [
    back_up,
    change_in_a_batch,
    add_a_sidecar,
    share_and_unshare,
    delete_and_restore_in_an_album,
    sync,
]
