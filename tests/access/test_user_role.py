"""An app's user is an outsider to the organisation, and a private person to everyone but its staff."""

import pytest

from safelight.access.permissions import Permission, who_may
from safelight.foundation import ids
from safelight.model.photos import Moderation, Status, Visibility
from tests.access.scene import Scene
from tests.support.apps import App
from tests.support.records import change_photo, plant_photo
from tests.support.team import ok

PUBLISHED = {"visibility": Visibility.PUBLIC, "moderation": Moderation.APPROVED}


def demote(team, member):
    ok(team.key.put(f"/v1/users/{member.id}", json={"role": "user"}))


def test_a_user_has_three_permissions_and_refusals_say_so(team):
    me = ok(team.user.get("/v1/me"))

    assert (me["role"], me["permissions"]) == ("user", ["photo_edit_own", "photo_rate", "photo_upload"])
    assert "photographers and users of" in who_may(Permission.PHOTO_UPLOAD)
    assert "users" not in who_may(Permission.LIBRARY_READ)
    assert "not for the role `user`" in ok(team.user.get("/v1/Group"), 403)["Error"]
    assert ok(team.user.get("/core/me"))["primaryGroup"]["name"] == "Users"


def test_a_user_is_not_told_that_the_organisation_will_be_erased(operator, team):
    ok(operator.delete(f"/v1/organisations/{team.id}"), 202)

    assert "erase_at" in ok(team.member.get("/v1/me"))["organisation"]
    assert "erase_at" not in ok(team.user.get("/v1/me"))["organisation"]


def test_a_user_sees_their_own_photo_whole_and_no_other_users(team):
    photo = plant_photo(team, team.user, keywords=("weir",))
    waiting = plant_photo(team, team.user, status=Status.WAITING, original=None, renditions={})
    other = team.hire("Other", "user")

    assert ok(team.user.get(f"/v1/images/{photo.id}"))["keywords"] == ["weir"]
    assert ok(team.user.get(f"/v1/Photo/{waiting.id}"))["Status"] == "waiting"
    for path in ("/v1/images", "/v1/Photo", "/v1/photos", "/gallery/images"):
        ok(other.get(f"{path}/{photo.id}"), 403)
    ok(other.get(f"/v1/Photo/{waiting.id}"), 404)


def test_their_own_photo_tells_them_neither_the_staffs_tags_nor_its_group(team):
    scene = Scene(team)
    photo = plant_photo(team, team.user, group_id=scene.group, private_tag_ids=(int(scene.private_tag),))

    for reader, expected in ((team.member, (1, scene.group)), (team.user, (0, None))):
        image = ok(reader.get(f"/v1/images/{photo.id}"))
        assert (len(image["private_tags"]), image["group_id"]) == expected
    assert ok(team.user.get(f"/v1/Photo/{photo.id}"))["GroupId"] == ""


def test_a_demoted_member_at_once_gets_watermarks_and_pins_on_all_but_their_own(team):
    member, group = team.member, team.member.new_group()["GroupId"]
    own, others = (plant_photo(team, by, group_id=group) for by in (member, team.colleague))
    unsold = plant_photo(team, team.colleague)
    through_app = App(team, member.with_secret(None)).client(member)
    assert len(ok(member.get(f"/v1/Group/{group}/Photo"))["Photos"]) == 2

    demote(team, member)

    for client in (member, through_app):
        listed = ok(client.get(f"/v1/Group/{group}/Photo"))
        assert [each["PhotoId"] for each in listed["Photos"]] == [ids.as_uuid(own.id)]
        assert [each["PhotoId"] for each in listed["Public"]] == [ids.as_uuid(others.id)]
        assert "Original" not in listed["Public"][0]
        ok(client.get(f"/v1/images/{unsold.id}"), 403)
        ok(client.get(f"/v1/organisations/{team.id}/images"), 403)
    pinned = team.key.new_group(Pin="4711")["GroupId"]
    ok(member.get(f"/v1/Group/{pinned}/Photo"), 403)


def test_a_demoted_admins_gallery_stops_showing_what_is_not_theirs(team, public):
    admin, galleries = team.admin, f"/v1/users/{team.admin.id}/galleries"
    own, others = plant_photo(team, admin), plant_photo(team, team.member)
    items = f"{galleries}/{ok(admin.post(galleries, json={'name': 'Picks'}))['gallery']['id']}/items"
    ok(admin.put(items, json={"add": {"photos": [own.id, others.id]}}))
    assert len(ok(public.get(items))["photos"]) == 2

    demote(team, admin)

    for reader in (public, admin):
        assert [photo["id"] for photo in ok(reader.get(items))["photos"]] == [own.id]


def test_a_grant_to_the_organisation_reaches_only_its_staff(team):
    acl = [{"who": {"group": {"_id": team.id}}, "rights": {"bag_read": {}}}]
    made = ok(team.admin.post("/collection", json={"collection": {}, "_acl": acl}))["collection"]["_id"]
    photo = plant_photo(team, team.user, collection_ids=(made,))

    assert ok(team.member.get(f"/v1/images/{photo.id}"))["collections"] == [made]
    assert ok(team.user.get(f"/v1/images/{photo.id}"))["collections"] == []


def test_an_album_that_names_a_user_admits_them_without_naming_the_others(team):
    other = team.hire("Other", "user")
    fields = {"name": "Club", "category": Scene(team).category, "privacy": "restricted"}
    album = ok(
        team.member.post("/gallery/albums", json=fields | {"approvedMembers": [team.user.id, other.id]}), 201
    )
    photo = plant_photo(team, team.member, place_id=album["id"], moderation=Moderation.APPROVED)

    seen = ok(team.user.get(f"/gallery/images/{photo.id}"))

    assert len(album["approvedMembers"]) == 2
    assert [each["id"] for each in seen["album"]["approvedMembers"]] == [team.user.id]
    ok(team.hire("Third", "user").get(f"/gallery/images/{photo.id}"), 403)


def test_a_users_token_opens_no_stream_of_the_organisation(team):
    plant_photo(team, team.member, **PUBLISHED)

    assert ok(team.member.get("/v1/photos?feature=popular"))["total_items"] == 1
    assert "consumer_key" in ok(team.user.get("/v1/photos?feature=popular"), 400)["error"]
    ok(team.user.get("/gallery/albums"), 403)


def test_what_a_user_publishes_names_them_only_to_staff_and_themselves(team, public, rivals):
    author, scene = team.hire("Zebedee"), Scene(team)
    photo, galleries = plant_photo(team, author, **PUBLISHED), f"/v1/users/{author.id}/galleries"
    gallery = f"{galleries}/{ok(author.post(galleries, json={'name': 'Picks'}))['gallery']['id']}"
    ok(author.put(f"{gallery}/items", json={"add": {"photos": [photo.id]}}))
    album = ok(author.post("/gallery/albums", json={"name": "Walks", "category": scene.category}), 201)
    change_photo(photo.id, place_id=album["id"])
    demote(team, author)
    of_photo = [
        f"{path}/{photo.id}" for path in ("/v1/images", "/v1/photos", "/gallery/images", "/gallery/image")
    ]
    urls = [*of_photo, gallery, f"{gallery}/items", f"/gallery/albums/{album['id']}"]

    def telling(reader, clue, urls):
        answers = {url: reader.get(url) for url in urls}
        assert all(answer.is_success for answer in answers.values())
        return [url for url, answer in answers.items() if clue in answer.text]

    for reader in (public, team.user, rivals.admin):
        assert telling(reader, "Zebedee", urls) == telling(reader, str(author.id), of_photo) == []
    for reader in (author, team.member):
        assert telling(reader, "Zebedee", urls) == urls


@pytest.mark.parametrize("asker", ["another user", "rival"])
def test_a_user_is_answered_for_like_someone_who_does_not_exist(team, rivals, asker):
    client = rivals.admin if asker == "rival" else team.hire("Other", "user")
    requests = [
        *(("GET", f"/v1/users/{{}}{rest}", None) for rest in ("", "/tokens", "/usage", "/authorisations")),
        *(("GET", f"/v1/users/{{}}/{rest}", None) for rest in ("galleries", "galleries/a", "organisations")),
        *(
            ("GET", url, None)
            for url in ("/v1/users/show?id={}", "/v1/photos?user_id={}", "/core/members/{}")
        ),
        ("GET", "/gallery/albums?owners={}", None),
        ("PUT", "/v1/users/{}", {}),
        ("DELETE", "/v1/users/{}", None),
        ("POST", "/v1/users/{}/galleries", {"name": "Picks"}),
        ("PUT", "/v1/users/{}/galleries/reposition", {"galleries": [1]}),
    ]

    for method, url, body in requests:
        real, made_up = (
            client.request(method, url.format(each), json=body) for each in (team.user.id, ids.new_id())
        )
        assert (real.status_code, real.text) == (made_up.status_code, made_up.text), url


def test_a_user_cannot_find_out_who_else_has_an_account(team):
    user, _ = team.user, team.hire("Other", "user")

    for email in ("other@example.com", "nobody@example.com"):
        ok(user.get("/v1/users/show", params={"email": email}), 404)
        ok(user.put(f"/v1/users/{user.id}", json={"email": email}), 403)
    assert ok(user.get("/v1/users/show?email=Ursula@example.com"))["user"]["id"] == user.id
    ok(team.admin.get("/v1/users/show?email=other@example.com"))
    ok(team.admin.put(f"/v1/users/{user.id}", json={"email": "new@example.com"}))


def test_a_user_sends_back_what_they_read_but_cannot_promote_themselves(team):
    path, me = f"/v1/users/{team.user.id}", ok(team.user.get("/v1/me"))

    assert ok(team.user.put(path, json=me | {"first_name": "Ulla"}))["first_name"] == "Ulla"
    ok(team.user.put(path, json={"role": "member"}), 403)


def test_a_user_ends_their_own_tokens_and_consents(team, public):
    user, path = team.user, f"/v1/users/{team.user.id}"
    site, token = App(team, public).client(user), ok(user.post(f"{path}/tokens"), 201)
    assert ok(site.get("/v1/me"))["role"] == "user"

    ok(user.delete(f"{path}/authorisations/{ok(user.get(f'{path}/authorisations'))[0]['id']}"), 204)
    ok(user.delete(f"{path}/tokens/{token['id']}"), 204)

    for ended in (site, public.with_secret(token["token"])):
        ok(ended.get("/v1/me"), 401)
