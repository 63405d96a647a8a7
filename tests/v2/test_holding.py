"""An organisation that holds its uploads."""

import pytest

from safelight.foundation import ids
from safelight_cli.sandbox import queues
from tests.access.scene import IMAGE
from tests.support import roll
from tests.support.pictures import picture
from tests.support.team import ok


def hold(team, on=True):
    assert ok(team.admin.patch("/v2/organisation", json={"hold_uploads": on}))["hold_uploads"] is on


def by_v2(team, by):
    return roll.back_up(by, visibility="public")["id"]


def by_picthrive(team, by):
    return by.upload(by.new_group())["id"]


def by_hail(team, by, **fields):
    path, sent = f"/v1/organisations/{team.id}/images", {"visibility": "public", "hidden": "false"} | fields
    return by.post(path, data=sent, files={"image": picture()}).json()["id"]


def by_invision(team, by):
    category = ok(team.key.post("/gallery/categories", json={"name": "Rivers"}), 201)["id"]
    fields = {"category": category, "author": 0, "caption": "Weir", "filename": "a.jpg", "image": IMAGE}
    return ok(by.post("/gallery/images", json=fields | {"hidden": 0}), 201)["id"]


def in_parts(team, by):
    fields = {"filename": "a.jpg", "size": len(picture()), "group": by.new_group()["GroupId"]}
    upload = ok(by.post("/v1/uploads", json=fields), 201)
    by.http.put(upload["parts"][0]["url"], content=picture())
    ok(by.post(f"/v1/uploads/{upload['upload_id']}/complete"))
    queues.drain()
    return roll.listed(by)[0]["id"]


def as_a_copy(team, by):
    source = by_picthrive(team, by)
    ok(team.key.patch(f"/v2/photos/{source}", json={"moderation": "approved"}))
    copy = ok(by.put(f"/v1/Photo/{source}", json={"GroupId": by.new_group()["GroupId"], "DoCopy": True}))
    return ids.parse_id(copy["PhotoId"])


@pytest.mark.parametrize(
    ("upload", "author"),
    [
        *((each, "member") for each in (by_v2, by_picthrive, by_hail, by_invision, in_parts, as_a_copy)),
        *((each, "key") for each in (by_hail, by_invision)),
    ],
)
def test_a_new_photo_of_any_api_is_seen_only_by_its_keepers_until_it_is_approved(
    team, public, upload, author
):
    hold(team)
    follower, by = roll.Follower(team.colleague), getattr(team, author)
    photo_id = str(upload(team, by))

    def seen_by():
        callers = {"author": by, "admin": team.admin, "colleague": team.colleague, "public": public}
        return {name for name, each in callers.items() if each.get(f"/v1/Photo/{photo_id}").is_success}

    assert (seen_by(), photo_id in follower.sync()) == ({"author", "admin"}, False)
    assert roll.ids(roll.listed(team.key, moderation="held")) == [photo_id]

    ok(team.admin.put(f"/v1/images/{photo_id}", json={"status": "approved"}))

    assert (len(seen_by()), follower.sync()[photo_id]["moderation"]) == (4, "approved")
    assert roll.listed(team.key, moderation="held") == []


def test_its_author_can_neither_approve_it_nor_show_it_through_an_album_or_a_pass(team, public):
    hold(team)
    group = team.member.new_group()
    photo = roll.back_up(team.member, group=group["GroupId"])
    roll.new_album(team.member, photo, members=[team.user])
    buyer = public.with_secret(ok(team.key.post(f"/v1/Group/{group['GroupId']}/Pass"), 201)["Pass"])

    for change in ({"moderation": "approved"}, {"moderation": "pending"}):
        ok(team.member.patch(f"/v2/photos/{photo['id']}", json=change), 403)
    for change in ({"status": "approved"}, {"hidden": False}):
        ok(team.member.put(f"/v1/images/{photo['id']}", json=change), 403)
    file = roll.described(roll.new_picture(), moderation="approved")
    ok(team.member.post("/v2/photos", json={"files": [file]}), 403)
    assert roll.patch(team.member, photo, moderation="held")["revision"] == photo["revision"]
    assert (roll.listed(team.user), buyer.get(f"/v1/Photo/{photo['id']}").status_code) == ([], 403)

    moderator = team.limited_key("library_read", "photo_see_any", "photo_moderate")
    ok(moderator.patch(f"/v2/photos/{photo['id']}", json={"moderation": "approved", "caption": "Mine"}), 403)
    roll.patch(moderator, photo, moderation="approved")

    assert (roll.ids(roll.listed(team.user)), buyer.get(f"/v1/Photo/{photo['id']}").status_code) == (
        [photo["id"]],
        200,
    )
    assert ok(team.key.get(f"/v1/organisations/{team.id}/audit"))["entries"][0]["action"] == "photo.approved"


def test_what_counts_is_the_moment_that_the_file_comes(team):
    before, content = roll.back_up(team.user), roll.new_picture()
    offered = roll.offer(team.user, content)
    hold(team)
    ok(roll.send(team.user, offered, content))
    queues.drain()
    hold(team, on=False)
    after = roll.back_up(team.user)

    standing = [roll.get(team.user, each)["moderation"] for each in (before, offered, after)]
    assert standing == ["pending", "held", "pending"]
    ok(team.key.patch(f"/v2/photos/{after['id']}", json={"moderation": "held"}), 400)


def test_an_admin_may_approve_as_they_upload_and_what_was_hidden_is_not_offered_for_approval(team):
    hold(team)
    photos = [
        roll.back_up(team.key, moderation="approved"),
        {"id": by_hail(team, team.key, status="approved")},
        roll.back_up(team.user, moderation="hidden"),
        {"id": by_hail(team, team.member, hidden="true")},
    ]

    standing = [roll.get(team.key, each)["moderation"] for each in photos]
    assert standing == ["approved", "approved", "hidden", "hidden"]
