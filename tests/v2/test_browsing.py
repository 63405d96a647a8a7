"""Lists and the timeline hold what the caller sees, and pages neither repeat nor skip."""

from collections import Counter

import pytest

from safelight.model.descriptions import Timing
from safelight.model.visibility import Visibility
from safelight.usecases.roll import listing
from safelight_cli.sandbox import queues
from tests.support.roll import code_of, ids, listed, new_album, new_picture, offer, pages, patch, send
from tests.support.team import ok


@pytest.fixture(params=["sorted in memory", "met along shelves"])
def either_way(request, monkeypatch):
    if request.param == "met along shelves":
        for name, value in (("_FEW", 0), ("_COMMON", 1), ("_MOST_READ", 2)):
            monkeypatch.setattr(listing, name, value)


def timeline(client, **query):
    return [(each["month"], each["count"]) for each in listed(client, "/v2/timeline", **query)]


def test_each_role_lists_and_counts_what_it_sees(team, rivals, user, friend, plant, either_way):
    own = plant(user, taken_at="2024-05-31T23:30:00", timing=Timing(utc_offset=-25200))
    shared, unshared = plant(friend, taken_at="2023-01-02T10:00:00"), plant(friend)
    members = plant(team.member, taken_at="2024-05-02T10:00:00")
    library = plant(team.colleague, visibility=Visibility.PUBLIC)
    waiting = offer(user, b"to come", taken_at="2025-02-03T04:05:06Z")
    new_album(friend, shared, members=[user, team.colleague])
    sees = {
        user: [waiting, own, shared],
        friend: [shared, unshared],
        team.member: [members, library],
        team.colleague: [shared, library],
        team.admin: [own, members, shared, library, unshared],
        rivals.key: [],
    }

    for client, photos in sees.items():
        seen = listed(client, order="taken", limit=2)
        months = Counter(each["taken_at"] and each["taken_at"][:7] for each in seen)
        assert ids(seen) == ids(photos)
        assert ids(listed(client, order="taken", direction="asc", limit=1)) == ids(photos)[::-1]
        assert timeline(client, limit=1) == list(months.items())
    assert code_of(user.get(f"/v2/photos/{library['id']}"), 404) == "not_found"
    assert timeline(team.colleague, author="me") == [(None, 1)]
    assert timeline(team.key, author=user.id) == [("2025-02", 1), ("2024-05", 1)]


def test_each_filter(team, plant, either_way):
    member, group = team.member, team.member.new_group()
    weir = plant(
        member,
        caption="Weir at Bern",
        latitude=46.9,
        longitude=7.4,
        taken_at="2024-05-31T23:30:00",
        timing=Timing(utc_offset=-25200),
    )
    fiji = plant(
        member,
        caption="Reef",
        latitude=-17.0,
        longitude=179.5,
        taken_at="2024-06-01T08:00:00",
        timing=Timing(utc_offset=43200),
    )
    sold = plant(team.colleague, group_id=group["GroupId"], visibility=Visibility.ORGANISATION)
    discreet = plant(
        team.colleague,
        visibility=Visibility.ORGANISATION,
        anonymous=True,
        show_location=False,
        location="Bern",
        latitude=46.9,
        longitude=7.4,
    )
    waiting = offer(member, b"to come", external_id="ph://2", caption="Bern again")
    patch(member, weir, external_id="ph://1")
    patch(member, sold, favourite=True)
    album = new_album(member, fiji, waiting)
    cases = [
        ({"author": "me"}, [waiting, fiji, weir]),
        ({"author": team.colleague.id}, [sold]),
        ({"group": group["GroupId"]}, [sold]),
        ({"album": album["id"]}, [waiting, fiji]),
        ({"taken_from": "2024-06"}, [fiji]),
        ({"taken_from": "2024", "taken_to": "2024-05-31", "order": "taken"}, [weir]),
        ({"taken_from": "2024-06-01T02:00:00+02:00", "order": "taken"}, [weir]),
        ({"dated": "false"}, [waiting, discreet, sold]),
        ({"bbox": "7,46,8,47"}, [weir]),
        ({"bbox": "179,-20,-179,-10"}, [fiji]),
        ({"search": "BÉRN"}, [waiting, weir]),
        ({"search": "bern wei"}, [weir]),
        ({"search": "?!"}, []),
        ({"favourite": "true"}, [sold]),
        ({"favourite": "false", "state": "ready"}, [discreet, fiji, weir]),
        ({"state": "waiting"}, [waiting]),
        ({"external_id": "ph://1"}, [weir]),
        ({"external_id": "ph://2"}, [waiting]),
    ]

    for query, photos in cases:
        assert ids(listed(member, limit=2, fields="id", **query)) == ids(photos), query


@pytest.mark.parametrize("order", ["added", "taken"])
def test_pages_neither_repeat_nor_skip_while_others_write(user, plant, order):
    contents = [new_picture() for _ in range(2)]
    steady = [plant(user, taken_at="2024-01-01T10:00:00") for _ in range(4)]
    arriving = [offer(user, each, taken_at="2024-01-01T10:00:00Z") for each in contents]
    steady += [*arriving, *(plant(user, taken_at="2024-01-01T10:00:00") for _ in range(3))]
    read = []

    for page in pages(user, limit=2, order=order):
        read += ids(page)
        ok(user.delete(f"/v2/photos/{page[0]['id']}"), 204)
        plant(user, taken_at="2025-01-01T10:00:00")
        if arriving:
            send(user, arriving.pop(), contents.pop())
            queues.drain()

    assert sorted(read) == sorted(ids(steady))


def test_a_cursor_is_of_one_caller_and_one_question(user, friend, plant):
    plant(user), plant(user)
    cursor = ok(user.get("/v2/photos?limit=1"))["next"]

    assert len(listed(user, cursor=cursor, limit=5, fields="id")) == 1
    for client, query in ((friend, {}), (user, {"order": "taken"}), (user, {"taken_to": "2020"})):
        assert code_of(client.get("/v2/photos", params={"cursor": cursor, **query}), 400) == "invalid_cursor"
