"""What all of `/v2`'s routes have in common, and changing one photo or a hundred."""

import pytest

from safelight.foundation import clock
from safelight.model.visibility import Visibility
from safelight_cli.sandbox import queues
from tests.support.records import change_photo
from tests.support.roll import back_up, code_of, get, ids, listed, new_album, patch
from tests.support.team import ok


@pytest.mark.parametrize(
    ("call", "body", "status", "says"),
    [
        ("GET /v2/photos?Limit=5", None, 400, "Limit: there is no such parameter"),
        ("GET /v2/photos?limit=5&limit=6", None, 400, "limit: this is given twice"),
        ("GET /v2/photos?author=", None, 400, "author: this is blank"),
        ("GET /v2/photos?limit=0", None, 400, "limit"),
        ("GET /v2/photos?fields=id,nope", None, 400, "there is no field 'nope'"),
        ("GET /v2/photos?bbox=1,2,3", None, 400, "west,south,east,north"),
        ("GET /v2/photos?taken_from=2024-13", None, 400, "taken_from"),
        ("GET /v2/photos?cursor=abc", None, 400, "cursor"),
        ("GET /v2/me?verbose=1", None, 400, "verbose"),
        ("GET /v2/photos/abc", None, 404, "Not found"),
        ("GET /v2/nothing", None, 404, "no such route"),
        ("PUT /v2/photos/{id}", {}, 405, "DELETE, GET, PATCH"),
        ("PATCH /v2/photos/{id}", {"Caption": "x"}, 400, "Caption: there is no such field"),
        ("PATCH /v2/photos/{id}", {"edit": {"zoom": 2}}, 400, "edit.zoom"),
        ("PATCH /v2/photos/{id}", {"edit": {"rotate": 45}}, 400, "edit.rotate"),
        ("PATCH /v2/photos/{id}", {"favourite": "yes"}, 400, "favourite"),
        ("PATCH /v2/photos/{id}", {"visibility": None}, 400, "visibility"),
        ("PATCH /v2/photos/{id}", {"taken_at": "yesterday"}, 400, "taken_at"),
        ("PATCH /v2/photos/{id}?caption=x", {}, 400, "caption: there is no such parameter"),
        ("DELETE /v2/photos/{id}", {"ids": ["1"]}, 400, "no body"),
    ],
)
def test_what_is_unknown_or_wrong_is_a_problem_that_names_it(team, plant, call, body, status, says):
    method, path = call.format(**plant(None)).split()

    response = team.key.request(method, path, json=body)

    code_of(response, status)
    assert says in response.json()["detail"]


def test_a_stranger_is_asked_for_a_credential(public):
    assert code_of(public.get("/v2/photos?nonsense=1"), 401) == "unauthenticated"


def test_a_tag_saves_a_body_and_guards_a_change_even_once_the_links_have_changed(user, plant, later):
    path = f"/v2/photos/{plant(user)['id']}"
    tag = user.get(path).headers["etag"]
    unchanged = user.get(path, headers={"If-None-Match": tag})
    assert (unchanged.status_code, unchanged.content, unchanged.headers["etag"]) == (304, b"", tag)

    later(2 * clock.HOUR)
    assert user.get(path, headers={"If-None-Match": tag}).status_code == 200
    changed = user.patch(path, json={"caption": "Mine"}, headers={"If-Match": f"W/{tag}"})

    for method, body in (("PATCH", {"caption": "Late"}), ("PATCH", {"favourite": True}), ("DELETE", None)):
        assert (
            code_of(user.request(method, path, json=body, headers={"If-Match": tag}), 412)
            == "precondition_failed"
        )
    assert ok(user.get(path)) == ok(changed)
    ok(user.delete(path, headers={"If-Match": changed.headers["etag"]}), 204)


def test_a_list_has_a_tag_too_also_when_it_is_compressed(user, plant):
    photos = [plant(user) for _ in range(3)]
    first = user.get("/v2/photos")
    asked = {"If-None-Match": first.headers["etag"]}

    assert first.headers["content-encoding"] == "gzip"
    assert user.get("/v2/photos", headers=asked).status_code == 304
    patch(user, photos[0], caption="New")
    assert user.get("/v2/photos", headers=asked).status_code == 200


def test_fields_thins_every_answer(user, plant):
    photo = plant(user, caption="Weir")
    album = new_album(user, photo)
    thin = photo | {"caption": "Weir"}

    assert ok(user.get(f"/v2/photos/{photo['id']}?fields=caption")) == thin
    assert listed(user, fields="caption") == [thin]
    assert listed(user, "/v2/albums", fields="name") == [{"id": album["id"], "name": "Holiday"}]
    changes = ok(user.get("/v2/changes?fields=caption, name"))["items"]
    assert [item[item["type"]] for item in changes] == [thin, {"id": album["id"], "name": "Holiday"}]


def test_a_repeated_idempotency_key_makes_one_album(user):
    made = [
        ok(user.post("/v2/albums", json={"name": "Once"}, headers={"Idempotency-Key": "k"}), 201)
        for _ in range(2)
    ]

    assert made[0] == made[1]
    assert len(listed(user, "/v2/albums")) == 1


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("2024-07-04T09:30:00+05:45", "2024-07-04T09:30:00+05:45"),
        ("2024-07-04t09:30:00.125z", "2024-07-04T09:30:00.125+00:00"),
        ("2024-07-04 09:30", "2024-07-04T09:30:00-07:00"),
        (None, None),
    ],
)
def test_a_date_keeps_its_offset_or_else_takes_the_cameras(user, plant, typed, shown):
    photo = patch(user, plant(user), taken_at="2020-01-01T00:00:00.125-07:00")

    assert patch(user, photo, taken_at=typed)["taken_at"] == shown


def test_words_stay_text_and_sending_them_back_changes_nothing(team, plant):
    photo = plant(team.member, people="<b>Ann</b> &amp; Bo")
    read = get(team.member, photo)

    assert read["people"] == "Ann & Bo"
    assert patch(team.member, photo, people=read["people"], caption=None, keywords=[]) == read
    assert patch(team.member, photo, people="<script>")["people"] == "<script>"
    assert ok(team.member.get(f"/v1/images/{photo['id']}"))["people"] == "&lt;script&gt;"


def test_an_edit_redraws_the_renditions_and_null_undoes_it(user, public):
    photo = back_up(user)
    edit = {"rotate": 270, "flip": "horizontal", "crop": {"x": 8, "y": 4, "width": 60, "height": 40}}

    edited = patch(user, photo, edit=edit)

    assert (edited["edit"], edited["width"], edited["height"]) == (edit, 40, 60)
    assert public.download(edited["urls"]["original"]) == public.download(photo["urls"]["original"])
    outside = {"edit": {"crop": {"x": 90, "y": 0, "width": 10, "height": 10}}}
    assert "96 by 64" in ok(user.patch(f"/v2/photos/{photo['id']}", json=outside), 400)["detail"]
    undone = patch(user, photo, edit=None)
    assert [undone[name] for name in ("edit", "width", "thumbhash")] == [None, 96, photo["thumbhash"]]


def test_a_deleted_photo_waits_in_the_trash_until_it_is_restored(team):
    photo = back_up(team.member)
    path = f"/v2/photos/{photo['id']}"
    for _ in range(2):
        ok(team.member.delete(path), 204)

    assert (get(team.member, photo)["state"], listed(team.member)) == ("trashed", [])
    assert (
        ids(listed(team.member, state="trashed")) == ids(listed(team.admin, state="trashed")) == [photo["id"]]
    )
    assert code_of(team.member.patch(path, json={"caption": "x"}), 409) == "conflict"
    assert code_of(team.member.delete(path + "?permanent=true"), 403) == "forbidden"
    assert code_of(team.colleague.post(path + "/restore"), 404) == "not_found"
    assert ok(team.member.post(path + "/restore"))["urls"].keys() == photo["urls"].keys()


def test_a_batch_gives_a_result_for_each(team, plant):
    changed, deleted, outdated = (plant(team.member) for _ in range(3))
    unseen, colleagues, turned = plant(team.colleague), plant(team.colleague), back_up(team.member)
    change_photo(int(colleagues["id"]), visibility=Visibility.ORGANISATION)
    items = [
        changed | {"caption": "New", "if_match": get(team.member, changed)["revision"]},
        deleted | {"delete": True},
        outdated | {"caption": "Late", "if_match": "other"},
        unseen | {"favourite": True},
        colleagues | {"caption": "Not mine"},
        {"id": turned["id"], "edit": {"rotate": 90}},
    ]

    results = ok(team.member.post("/v2/photos/batch?fields=caption", json={"items": items}))["items"]
    queues.drain()

    assert [(each["id"], each["status"]) for each in results] == list(
        zip(ids(items), (200, 204, 412, 404, 403, 200), strict=True)
    )
    assert (results[0]["photo"], results[2]["error"]["code"]) == (
        changed | {"caption": "New"},
        "precondition_failed",
    )
    assert (get(team.member, deleted)["state"], get(team.member, turned)["width"]) == ("trashed", 64)
    for bad in ([changed], [items[1], items[1]], [changed | {"delete": True, "caption": "x"}]):
        code_of(team.member.post("/v2/photos/batch", json={"items": bad}), 400)
