"""What a staff tool needs of /v2: a group's order, tags, rights, named photos, and a feed from now on."""

from tests.pages.studio import shot
from tests.support.roll import Follower, code_of, get, ids, listed, new_album, patch
from tests.support.team import ok


def test_a_groups_sort_keys_give_the_order_that_customers_see(team, public, workers):
    group = team.admin.new_group(SortBy="time")
    path = f"/v1/Group/{group['GroupId']}"
    for seed, (name, hour) in enumerate({"IMG_10": 9, "IMG_9": 11, "img_11": 10}.items()):
        team.admin.upload(group, shot("R6", f"2026-08-01T{hour:02}:00", seed), f"{name}.jpg")

    photos = listed(team.admin, group=group["GroupId"], order="name", direction="asc", limit=2)

    assert [photo["filename"] for photo in photos] == ["IMG_9.jpg", "IMG_10.jpg", "img_11.jpg"]
    for order in ("time", "name"):
        ok(team.admin.put(path, json={"SortBy": order}))
        seen = [each["ThumbHash"] for each in ok(public.get(f"{path}/Photo"))["Public"]]
        photos.sort(key=lambda photo: photo["arrangement"][f"by_{order}"])
        assert [photo["thumbhash"] for photo in photos] == seen
    dated = listed(team.admin, group=group["GroupId"], order="name", taken_from="2026-08-01T10:30:00")
    assert [photo["filename"] for photo in dated] == ["IMG_9.jpg"]


def test_the_order_by_name_is_for_the_ready_photos_of_a_group_of_ones_own(team, rivals, user):
    group = team.admin.new_group()["GroupId"]
    for query in ({}, {"group": group, "state": "trashed"}):
        assert (
            code_of(team.admin.get("/v2/photos", params={"order": "name"} | query), 400) == "invalid_request"
        )
    for outsider in (rivals.key, user):
        assert (
            code_of(outsider.get("/v2/photos", params={"order": "name", "group": group}), 404) == "not_found"
        )


def test_a_guest_is_told_neither_tags_nor_arrangement_and_may_change_nothing(team, user):
    photo = team.member.upload(team.member.new_group(), shot("R6", "2026-08-01T09:00", 1), "a.jpg")
    tag = ok(team.member.post(f"/v1/organisations/{team.id}/tags", json={"name": "Weir"}), 201)
    ok(team.member.post(f"/v1/images/{photo['id']}/tags", json={"tag_id": tag["id"]}), 204)
    new_album(team.member, {"id": str(photo["id"])}, members=[user])

    own, colleagues, guests = (get(each, photo) for each in (team.member, team.colleague, user))

    assert (own["tags"], own["editable"], own["arrangement"]["clock_shift"]) == ([tag["id"]], True, 0)
    assert (colleagues["tags"], colleagues["editable"]) == ([tag["id"]], False)
    assert (guests["tags"], guests["editable"], guests["arrangement"]) == (None, False, None)
    assert ids(listed(team.member, tagged="true")) == [own["id"]]
    ok(team.admin.delete(f"/v1/tags/{tag['id']}"), 204)
    assert ids(listed(team.member, tagged="false")) == [own["id"]]


def test_named_photos_are_listed_if_the_caller_sees_them(user, friend, plant):
    named, _, anothers = plant(user), plant(user), plant(friend)
    assert ids(listed(user, ids=f"{named['id']},{anothers['id']},7")) == [named["id"]]
    assert code_of(user.get("/v2/photos", params={"ids": "1,x"}), 400) == "invalid_request"


def test_a_feed_from_now_skips_what_is_there_and_tells_what_follows(user, plant):
    changed, trashed, _ = plant(user), plant(user), plant(user)
    start = ok(user.get("/v2/changes?start=now"))
    follower = Follower(user)
    follower.cursor = start["cursor"]

    patch(user, changed, caption="New")
    ok(user.delete(f"/v2/photos/{trashed['id']}"), 204)

    assert (start["items"], start["more"]) == ([], False)
    told = {each: bool(photo["trashed_at"]) for each, photo in follower.sync().items()}
    assert told == {changed["id"]: False, trashed["id"]: True}
    assert code_of(user.get(f"/v2/changes?start=now&cursor={start['cursor']}"), 400) == "invalid_request"
