"""The feed holds each change that a caller could see, whichever API or job made it, and no other."""

import pytest

from safelight.foundation import clock
from safelight.foundation.declaration import Table
from safelight.foundation.storage import Key, Write, commit
from safelight.model.visibility import Visibility
from safelight.stores import feed_log
from safelight_cli.sandbox import queues
from tests.support.records import change_photo
from tests.support.roll import Follower, back_up, code_of, new_album, new_picture, offer, patch, send
from tests.support.team import ok


def following(*clients):
    followers = [Follower(client) for client in clients]
    for each in followers:
        each.sync()
    return followers


def states(follower):
    return {each: thing and thing.get("state", "album") for each, thing in follower.sync().items()}


def test_it_starts_with_all_that_the_caller_sees_and_then_says_nothing(user, friend, plant):
    trashed = plant(user)
    ok(user.delete(f"/v2/photos/{trashed['id']}"), 204)
    offer(user, b"to come"), plant(user), plant(friend), new_album(user)
    new_album(friend, plant(friend), members=[user])
    queues.drain()
    follower = Follower(user, limit=2)

    assert len(follower.sync()) == 6
    assert follower.differences() == {}
    nothing = user.get("/v2/changes", params={"cursor": follower.cursor})
    assert (nothing.json()["items"], nothing.json()["more"]) == ([], False)
    assert len(nothing.content) < 500


def test_a_photos_life_as_its_author_a_colleague_and_an_admin_hear_of_it(team, user):
    followers = following(team.member, team.colleague, team.admin, user)
    content = new_picture()
    item = offer(team.member, content)
    path = f"/v2/photos/{item['id']}"
    unheard = "nothing"

    def heard():
        queues.drain()
        return [states(each).get(item["id"], unheard) for each in followers]

    assert heard() == ["waiting", unheard, unheard, unheard]
    send(team.member, item, content)
    assert heard() == ["ready", unheard, "ready", unheard]
    patch(team.member, item, visibility="public")
    assert heard() == ["ready", "ready", "ready", unheard]
    patch(team.member, item, visibility="private")
    assert heard() == ["ready", None, "ready", unheard]
    ok(team.member.delete(path), 204)
    assert heard() == ["trashed", unheard, "trashed", unheard]
    ok(team.admin.delete(path + "?permanent=true"), 204)
    assert heard() == [None, unheard, None, unheard]


def test_it_holds_what_the_other_apis_and_the_jobs_change(team, later):
    member, group = team.member, team.member.new_group()
    followers = following(member, team.colleague, team.key)
    photo = member.upload(group)
    galleries = f"/v1/users/{member.id}/galleries"
    gallery = {}
    changes = [
        lambda: None,
        lambda: ok(member.put(f"/v1/images/{photo['id']}", json={"caption": "By Hail"})),
        lambda: ok(member.post(f"/v1/images/{photo['id']}/flag"), 204),
        lambda: gallery.update(ok(member.post(galleries, json={"name": "By 500px"}))["gallery"]),
        lambda: ok(member.put(f"{galleries}/{gallery['id']}/items", json={"add": {"photos": [photo["id"]]}})),
        lambda: ok(member.put(f"/v1/Brand/{group['BrandId']}", json={"Name": "New mark"})),
        lambda: member.delete(f"/v1/Group/{group['GroupId']}"),
        lambda: later(29 * clock.DAY),
        lambda: later(2 * clock.DAY),
        lambda: ok(member.delete(f"{galleries}/{gallery['id']}")),
    ]

    counts = []
    for change in changes:
        change()
        queues.drain()
        members, _, _ = (each.sync() for each in followers)
        counts.append(len(members))
        assert [each.differences() for each in followers] == [{}, {}, {}]

    assert counts == [1, 1, 1, 1, 1, 2, 2, 0, 2, 1]


def test_a_guest_hears_of_shared_photos_and_of_no_others(team, user, friend, plant):
    (guest,) = following(friend)
    first, second, secret = plant(user), plant(user), plant(user)
    album = new_album(user, first, members=[friend])
    path = f"/v2/albums/{album['id']}"
    assert states(guest) == {album["id"]: "album", first["id"]: "ready"}

    waiting = offer(user, b"never sent", albums=[album["id"]])
    ok(user.delete(f"/v2/photos/{waiting['id']}"), 204)
    patch(user, secret, caption="Unshared")
    patch(user, first, caption="Shared")
    ok(user.post(path + "/photos", json={"add": [second["id"]]}))
    queues.drain()
    assert states(guest) == {album["id"]: "album", first["id"]: "ready", second["id"]: "ready"}

    arrived = back_up(user, albums=[album["id"]])
    ok(user.post(path + "/photos", json={"remove": [first["id"]]}))
    assert states(guest) == {album["id"]: "album", first["id"]: None, arrived["id"]: "ready"}

    for active in (False, True):
        ok(team.key.put(f"/v1/users/{user.id}", json={"active": active}))
        queues.drain()
        guest.sync()
        assert (guest.differences(), second["id"] in guest.copy) == ({}, active)

    ok(user.patch(path, json={"members": []}))
    assert states(guest) == dict.fromkeys([album["id"], second["id"], arrived["id"]])
    assert not guest.heard_of & {secret["id"], waiting["id"]}


@pytest.mark.parametrize("role", ["user", "member"])
def test_an_erased_members_albums_and_photos_leave_their_guests(team, friend, plant, role):
    owner = team.hire("Owner", role)
    new_album(owner, plant(owner), members=[friend])
    theirs = new_album(friend, members=[owner])
    followers = following(friend, team.key)

    team.key.delete(f"/v1/users/{owner.id}")
    queues.drain()

    for each in followers:
        each.sync()
        assert each.differences() == {}
    assert [(each["id"], each["members"]) for each in followers[0].copy.values()] == [(theirs["id"], [])]


def test_those_who_gain_or_lose_an_invision_album_hear_of_its_photos(team, plant):
    category = ok(team.key.post("/gallery/categories", json={"name": "Trips"}), 201)
    album = ok(team.member.post("/gallery/albums", json={"name": "Raft", "category": category["id"]}), 201)
    path, outsider = f"/gallery/albums/{album['id']}", team.hire("Outsider")
    admitted, others = following(team.colleague, outsider)
    early = plant(team.member, place_id=album["id"], visibility=Visibility.ORGANISATION)
    assert states(admitted) == states(others) == {early["id"]: "ready"}

    ok(team.member.post(path, json={"privacy": "restricted", "approvedMembers": [team.colleague.id]}))
    late = plant(team.member, place_id=album["id"], visibility=Visibility.ORGANISATION)
    queues.drain()
    assert (states(admitted), states(others)) == (
        {early["id"]: "ready", late["id"]: "ready"},
        {early["id"]: None},
    )

    ok(team.member.delete(f"/v2/photos/{late['id']}"), 204)
    assert (states(admitted), states(others)) == ({late["id"]: None}, {})

    (author,) = following(team.member)
    for privacy in ("public", "restricted"):
        ok(team.member.post(path, json={"privacy": privacy}))
        author.sync()
        assert author.differences() == {}
    states(admitted), states(others)

    team.member.delete(path)
    queues.drain()
    assert (states(admitted), states(others)) == ({early["id"]: None}, {})


def test_a_long_absence_is_caught_up_over_many_pages(user, plant, monkeypatch):
    monkeypatch.setattr(feed_log, "_PAGE_HINTS", 3)
    follower = Follower(user, limit=4)
    follower.sync()
    photos = [plant(user) for _ in range(20)]

    assert follower.sync().keys() == {each["id"] for each in photos}

    for each in photos[:8]:
        change_photo(int(each["id"]), caption="Again")
    expired = Key(f"feed#own:{user.id}#0", f"{7:012d}").attributes()
    commit(Write("Delete", {"TableName": Table.FEED.address, "Key": expired}))
    assert code_of(user.get("/v2/changes", params={"cursor": follower.cursor}), 410) == "cursor_expired"


def test_a_cursor_ends_after_thirty_days_a_change_of_role_or_an_import(team, user, friend, later):
    def answer(client, follower):
        return client.get("/v2/changes", params={"cursor": follower.cursor})

    idle, steady, demoted = following(user, friend, team.member)
    assert code_of(answer(friend, idle), 410) == "cursor_expired"
    assert code_of(user.get("/v2/changes?cursor=" + idle.cursor[1:]), 400) == "invalid_cursor"
    ok(team.key.put(f"/v1/users/{team.member.id}", json={"role": "user"}))
    code_of(answer(team.member, demoted), 410)

    for _ in range(2):
        later(16 * clock.DAY)
        steady.sync()
    code_of(answer(user, idle), 410)

    commit(feed_log.new_epoch(team.id))
    code_of(answer(friend, steady), 410)
