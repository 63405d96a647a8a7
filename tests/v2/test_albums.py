"""An album is private until it is shared, and then gives away no more than its owner chose."""

import pytest

from safelight.model.visibility import Visibility
from safelight_cli.sandbox import queues
from tests.support.roll import code_of, get, ids, listed, new_album, offer, pages, patch
from tests.support.team import ok

PLACED = {
    "latitude": 46.9,
    "longitude": 7.4,
    "location": "Bern",
    "keywords": ("home",),
    "external_id": "ph://1",
}


def path_of(album):
    return f"/v2/albums/{album['id']}"


def held(client, album):
    return ids(listed(client, path_of(album) + "/photos", fields="id"))


def arrange(client, album, **change):
    return client.post(path_of(album) + "/photos", json=change)


def test_a_new_album_is_its_owners_alone_in_every_api(team, public, plant):
    album = new_album(team.member, plant(team.member))
    as_gallery = f"/v1/users/{team.member.id}/galleries/{album['id']}"

    assert (album["public"], album["link"], album["members"], album["shares"]) == (
        False,
        None,
        [],
        "renditions",
    )
    for stranger in (team.colleague, team.admin):
        assert code_of(stranger.get(path_of(album)), 404) == "not_found"
    assert public.get(as_gallery).status_code == 404
    assert "token" not in ok(team.member.get(as_gallery))["gallery"]
    assert team.member.get(as_gallery + "/share_url").status_code == 409
    assert ids(listed(team.key, "/v2/albums")) == [album["id"]]


@pytest.mark.parametrize("role", ["user", "member"])
def test_a_guest_gets_a_position_or_an_original_only_if_the_owner_chooses(team, user, plant, role):
    guest, photo = team.hire("Guest", role), plant(user, **PLACED)
    album = new_album(user, photo, members=[guest])
    given = []
    for shares in ("renditions", "positions", "originals"):
        ok(user.patch(path_of(album), json={"shares": shares}))
        seen = get(guest, photo)
        assert (seen["keywords"], seen["external_id"], "2000" in seen["urls"]) == ([], None, True)
        found = [bool(listed(guest, **query)) for query in ({"bbox": "7,46,8,47"}, {"search": "bern"})]
        given.append((seen["latitude"], "original" in seen["urls"], *found))

    assert given == [(None, False, False, False), (46.9, False, True, True), (46.9, True, True, True)]
    assert ok(guest.get(path_of(album)))["members"] is None
    assert patch(guest, photo, favourite=True)["favourite"] is not get(user, photo)["favourite"]
    assert code_of(guest.patch(f"/v2/photos/{photo['id']}", json={"latitude": 46.9, "longitude": 7.4}), 403)
    assert code_of(arrange(guest, album, remove=[photo["id"]]), 403) == "forbidden"

    ok(guest.post(path_of(album) + "/leave"), 204)
    assert (listed(guest), listed(guest, "/v2/albums")) == ([], [])


def test_a_link_shows_no_position_and_once_ended_stays_so(team, public, plant):
    photo = plant(team.member, **PLACED)
    album = new_album(team.member, photo, link=True)
    items = f"/v1/users/{team.member.id}/galleries/{album['link'].rpartition('/')[2]}/items"

    ok(public.get(album["link"] + "/photos"))
    assert [each["latitude"] for each in ok(public.get(items))["photos"]] == [None]
    ok(team.member.patch(path_of(album), json={"shares": "positions"}))
    assert [each["latitude"] for each in ok(public.get(items))["photos"]] == [46.9]
    assert "/files/" not in public.get(album["link"] + "/photos").text

    ok(team.member.patch(path_of(album), json={"link": False}))
    assert public.get(album["link"]).status_code == public.get(items).status_code == 404
    assert ok(team.member.patch(path_of(album), json={"link": True}))["link"] not in (None, album["link"])


def test_an_album_passes_on_only_what_its_owner_keeps(team, user, friend, plant):
    own, colleagues = plant(team.member), plant(team.colleague, visibility=Visibility.ORGANISATION)
    album = new_album(team.member, own, colleagues, members=[user])
    passed_on = new_album(user, own, members=[friend])

    assert (held(user, album), held(friend, passed_on)) == ([own["id"]], [])
    assert held(friend, new_album(team.key, colleagues, members=[friend])) == [colleagues["id"]]

    ok(team.key.put(f"/v1/users/{team.member.id}", json={"active": False}))
    assert listed(user) == []


def test_a_photo_on_sale_stays_watermarked_for_a_guest(team, user, plant):
    photo = plant(
        team.member, group_id=team.member.new_group()["GroupId"], visibility=Visibility.ORGANISATION
    )
    new_album(team.member, photo, members=[user], shares="originals")

    seen, clean = get(user, photo), get(team.member, photo)["urls"]

    assert set(seen["urls"].values()) == {clean["watermark"], clean["watermark_small"]}
    assert seen["group"] is None


def test_photos_are_added_moved_and_removed_all_or_nothing(user, friend, plant):
    a, b, c, d = ids(plant(user) for _ in range(4))
    album = new_album(user, {"id": a}, {"id": b})

    assert ok(arrange(user, album, add=[c, a]))["photo_count"] == 3
    assert held(user, album) == [a, b, c]
    ok(arrange(user, album, add=[d, c], before=a, remove=[b]))
    assert held(user, album) == [d, c, a]
    assert ok(user.patch(path_of(album), json={"cover": a}))["cover"]["id"] == a

    for bad in (
        {"add": [b, plant(friend)["id"]]},
        {"add": [b], "after": b},
        {"add": [b], "remove": [b]},
        {"after": a},
    ):
        code_of(arrange(user, album, **bad), 400)
    code_of(
        user.post(path_of(album) + "/photos", json={"add": [b]}, headers={"If-Match": album["revision"]}), 412
    )
    assert held(user, album) == [d, c, a]


def test_an_albums_pages_keep_their_place_while_it_is_edited(user, plant):
    photos = ids(plant(user) for _ in range(12))
    album, read = new_album(user, *({"id": each} for each in photos)), []

    for page in pages(user, path_of(album) + "/photos", limit=3, fields="id"):
        read += ids(page)
        if len(read) == 3:
            ok(arrange(user, album, remove=read))
        elif len(read) == 6:
            ok(arrange(user, album, add=[plant(user)["id"], read[-1]], before=read[3]))

    assert read == photos


def test_a_waiting_photo_is_in_its_album_for_its_owner_alone(user, friend):
    album = new_album(user, members=[friend])
    waiting = offer(user, b"to come", albums=[album["id"]])
    queues.drain()

    assert (held(user, album), held(friend, album)) == ([waiting["id"]], [])

    ok(user.delete(f"/v2/photos/{waiting['id']}"), 204)
    queues.drain()
    assert ok(user.get(path_of(album)))["photo_count"] == 0


def test_a_gallery_is_an_album_and_sharing_it_here_gives_away_no_position(team, rivals, user):
    gallery = ok(team.member.post(f"/v1/users/{team.member.id}/galleries", json={"name": "Old"}))["gallery"]
    (album,) = listed(team.member, "/v2/albums")

    assert (album["id"], album["public"], album["shares"]) == (str(gallery["id"]), True, "originals")
    code_of(team.member.patch(path_of(album), json={"members": [str(rivals.member.id)]}), 400)
    assert ok(team.member.patch(path_of(album), json={"members": [str(user.id)]}))["shares"] == "renditions"
