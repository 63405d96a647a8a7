"""What 500px's clients send, and its gallery pages promise."""

import json
from contextlib import closing
from http.client import HTTPConnection
from io import BytesIO
from urllib.parse import parse_qs

import pytest
from PIL import Image

from safelight.foundation import clock
from safelight.foundation.storage import commit
from safelight.model.photos import Exif
from safelight.model.visibility import Visibility
from safelight.stores import photos as photo_store
from tests.support.apps import App
from tests.support.pictures import picture
from tests.support.records import plant_photo
from tests.support.team import Client, ok


class Signed(Client):
    def request(self, method, url, headers=None, **options):
        token = f'oauth_token="{self.secret}", ' if self.secret else ""
        signed = f'OAuth oauth_consumer_key="any", oauth_signature="a%2Bb%3D", {token}oauth_version="1.0"'
        return self.http.request(method, url, headers={"Authorization": signed}, **options)

    def get(self, url, **options):
        return self.request("GET", url, **options)


@pytest.fixture
def signed(team):
    return Signed(team.member.http, team.member.secret, team.member.id)


@pytest.fixture
def root(team):
    return f"/v1/users/{team.member.id}/galleries"


@pytest.fixture
def make(team, root):
    def gallery(name, photos=(), **fields):
        url = f"{root}/{ok(team.member.post(root, json={'name': name, **fields}))['gallery']['id']}"
        if photos:
            ok(team.member.put(f"{url}/items", json={"add": {"photos": [photo.id for photo in photos]}}))
        return url

    return gallery


def names(response, kind="galleries"):
    return "".join(each["name"] for each in ok(response)[kind])


def test_the_oauth_token_is_the_member_and_a_consumer_key_the_public(team, public, signed, root, make):
    private = make("A", privacy=1)

    assert ok(signed.get("/v1/users"))["user"]["email"] == "member@example.com"
    assert ok(public.get(f"{private}?oauth_token={signed.secret}"))["gallery"]["name"] == "A"
    assert Signed(public.http).get(private).status_code == 404
    assert public.get(f"{private}?consumer_key=any").status_code == 404
    assert ok(Signed(public.http, "wrong").get(root), 401)["status"] == 401
    assert public.post(root, data={"name": "B", "consumer_key": "any"}).status_code == 401
    ok(public.post(root, data={"name": "B", "oauth_token": signed.secret}))


def test_xauth_takes_a_members_token_as_the_password(team, public):
    def sign_in(password):
        return Signed(public.http, "unused").request(
            "POST", "/v1/oauth/access_token", data={"x_auth_password": password}
        )

    assert "oauth_token" in parse_qs(Signed(public.http).request("POST", "/v1/oauth/request_token").text)
    assert parse_qs(sign_in(team.member.secret).text)["oauth_token"] == [team.member.secret]
    assert (sign_in("wrong").status_code, sign_in(team.key.secret).status_code) == (401, 401)


def test_python_500px_asks_for_its_request_token_by_get_and_signs_xauth_in_the_form(team, public):
    signature = {"oauth_consumer_key": "any", "oauth_signature": "a=", "oauth_token": "unused"}
    login = {"x_auth_mode": "client_auth", "x_auth_username": "member", "x_auth_password": team.member.secret}

    first = Signed(public.http).request("GET", "/v1/oauth/request_token")
    second = public.post("/v1/oauth/access_token", data=signature | login)

    assert "oauth_token" in parse_qs(first.text)
    assert parse_qs(second.text)["oauth_token"] == [team.member.secret]
    assert (
        public.post("/v1/oauth/request_token", data={"oauth_callback": "https://a.example"}).status_code
        == 400
    )


def test_the_sandbox_takes_an_absolute_request_target(sandbox, team):
    with closing(HTTPConnection(sandbox.url.removeprefix("http://"))) as connection:
        connection.request("GET", f"{sandbox.url}/v1/users?oauth_token={team.member.secret}")

        assert json.load(connection.getresponse())["user"]["id"] == team.member.id


def test_a_users_path_answers_each_style_of_sign_in_in_its_own_shape(team, public, signed):
    path = f"/v1/users/{team.colleague.id}"
    theirs = ok(signed.get(path))["user"]

    assert ok(team.member.get(path))["first_name"] == theirs["firstname"] == "Colleague"
    assert "email" not in theirs
    assert ok(public.get(f"/v1/users/show?username={theirs['username']}&consumer_key=any"))["user"] == theirs
    assert ok(team.admin.get("/v1/users/show?email=COLLEAGUE@example.com"))["user"]["id"] == theirs["id"]
    for caller in (public, signed):
        assert ok(caller.get("/v1/users/show?email=colleague@example.com"), 404)["status"] == 404
    assert ok(public.get("/v1/users/show"), 400)["status"] == 400


def test_parameters_count_in_the_query_and_in_a_gets_form(team, signed, root, make):
    url = make("A", description="Old")
    ok(team.member.put(f"{url}?name=Caf%C3%A9&privacy=1&description="))
    read = ok(team.member.get(url))["gallery"]

    assert (read["name"], read["privacy"], read["description"]) == ("Café", True, "")
    assert "different values" in ok(team.member.put(f"{url}?name=B", json={"name": "C"}), 400)["error"]
    assert "UTF-8" in ok(team.member.put(f"{url}?name=Caf%E9"), 400)["error"]
    assert names(signed.get(root, data={"privacy": "private"})) == "Café"
    assert ok(signed.request("POST", url, data={"_method": "put", "name": "D"}))["gallery"]["name"] == "D"
    ok(team.member.post(f"{root}?name=E&kind=1"))
    assert names(team.member.get(root)) == "DE"


def test_galleries_are_picked_and_sorted(team, public, signed, root, make, later):
    first, _, _ = make("A"), make("B", privacy=1), make("C", kind=1)
    later(clock.MINUTE)
    ok(team.member.put(f"{first}/items", json={"add": {"photos": [plant_photo(team, team.member).id]}}))
    asked = {
        "": "ABC",
        "privacy=private": "B",
        "privacy=public&kinds=0": "A",
        "kinds=1,5": "C",
        "sort=updated_at": "BCA",
        "sort=created_at&sort_direction=desc&rpp=2": "CB",
    }

    assert {query: names(team.member.get(f"{root}?{query}")) for query in asked} == asked
    assert names(signed.get(root)) == "CA"
    assert names(public.get(f"{root}?privacy=both&sort=position")) == "AC"
    assert names(public.get(f"{root}?privacy=private")) == ""
    assert ok(signed.get(f"{root}?kinds=1"))["filters"] == {"privacy": "public", "kinds": [1]}


def test_with_no_anchor_500pxs_clients_move_a_gallery_to_the_end(team, signed, root, make):
    moved = make("A").rpartition("/")[2]
    make("B")

    assert ok(signed.request("PUT", f"{root}/reposition?galleries={moved}"))[moved] == "success"
    assert names(team.member.get(root)) == "BA"


def test_only_its_owner_is_told_a_gallerys_token(team, public, root, make):
    url = make("A")
    token = ok(team.member.get(url))["gallery"]["token"]

    assert ok(team.member.get(f"{url}/share_url"))["share_url"] == f"g/{token}"
    for caller in (public, team.admin):
        assert token not in caller.get(url).text + caller.get(root).text


def test_items_are_sorted_and_say_who_took_them(team, public, make):
    def plant(name, **fields):
        return plant_photo(team, team.member, caption=name, **fields)

    photos = [
        plant("A", taken_at="2020-01-01T00:00:00", rating_sum=5, rating_count=1),
        plant("B", taken_at="2010-01-01T00:00:00", anonymous=True),
        plant("C", taken_at="2015-01-01T00:00:00", rating_sum=3, rating_count=1),
    ]
    items = make("G", photos[::-1]) + "/items"
    asked = {
        "": "CBA",
        "sort_direction=desc&rpp=2": "AB",
        "sort_direction=desc&rpp=2&page=2": "C",
        "sort_direction=desc&rpp=2&page=3": "",
        "sort=created_at": "ABC",
        "sort=taken_at": "BCA",
        "sort=rating&sort_direction=desc": "ACB",
        "sort=votes_count&rpp=1": "B",
        "only=Landscapes": "",
        "exclude=Nude": "CBA",
    }

    assert {query: names(public.get(f"{items}?{query}"), "photos") for query in asked} == asked
    authors = [photo["user"] and photo["user"]["fullname"] for photo in ok(public.get(items))["photos"]]
    assert authors == ["Member Test", None, "Member Test"]


@pytest.mark.parametrize(
    "query",
    ["?sort=rating", "?kinds=2", "?cover_size=7", "/1/items?sort=times_viewed", "/1/items?include_missing=1"],
)
def test_what_has_no_meaning_here_is_refused_by_name(team, root, query):
    assert ok(team.member.get(root + query), 400)["error"].startswith(query.split("?")[1].split("=")[0])


def test_sizes_are_500pxs_and_what_is_for_sale_stays_marked(team, public, root, make):
    photo = team.member.upload(team.member.new_group(), picture(size=(1200, 800)))
    url = make("A")
    ok(team.member.put(f"{url}/items", json={"add": {"photos": [photo["id"]]}}))
    (read,) = ok(public.get(f"{url}/items?image_size[]=100&image_size[]=30&include_store=1"))["photos"]
    (cover,) = ok(public.get(f"{root}?include_cover=1&cover_size=2"))["galleries"][0]["cover_photo"]

    assert [image["size"] for image in read["images"]] == [100, 30]
    assert [Image.open(BytesIO(public.download(each))).size for each in read["image_url"]] == [
        (100, 100),
        (256, 171),
    ]
    assert all(photo["Watermark"] in each for each in (*read["image_url"], cover["url"]))
    assert (cover["id"], cover["size"], read["store_download"]) == (photo["id"], 2, True)


def test_streams_hold_only_public_photos(team, public, signed, later):
    def plant(name, **fields):
        return plant_photo(team, team.member, caption=name, **{"visibility": Visibility.PUBLIC} | fields)

    liked = plant("A", rating_sum=5, rating_count=1)
    plant("B", featured=True)
    plant("C", anonymous=True)
    inside = plant("D", visibility=Visibility.ORGANISATION)
    key = f"consumer_key={App(team, public).id}"

    assert names(signed.get(f"/v1/photos?feature=user&user_id={signed.id}"), "photos") == "BA"
    assert names(public.get(f"/v1/photos?feature=popular&{key}"), "photos") == "ACB"
    assert names(public.get(f"/v1/photos?feature=editors&{key}"), "photos") == "B"
    assert ok(public.get(f"/v1/users/show?id={signed.id}"))["user"]["photos_count"] == 2
    assert "consumer_key" in ok(public.get("/v1/photos?consumer_key=any"), 400)["error"]
    assert ok(public.get(f"/v1/photos/{liked.id}?tags=1"))["photo"]["privacy"] is False
    assert ok(signed.get(f"/v1/photos/{inside.id}"))["photo"]["privacy"] is True
    assert public.get(f"/v1/photos/{inside.id}").status_code == 401
    assert names(public.get(f"/v1/photos?feature=popular&user_id={team.colleague.id}&{key}"), "photos") == ""
    later(2 * clock.DAY)
    assert (
        names(signed.get("/v1/photos"), "photos"),
        names(signed.get("/v1/photos?feature=fresh_week"), "photos"),
    ) == ("", "CBA")


def test_photos_are_fetched_by_their_ids(team, public):
    shown, _, inside, deleted = (
        plant_photo(team, team.member, caption=name, visibility=Visibility(visibility)).id
        for name, visibility in zip("ABCD", ["public", "public", "organisation", "public"], strict=True)
    )
    ok(team.member.delete(f"/v1/images/{deleted}"), 204)
    path = f"/v1/photos?ids={shown},{inside},{deleted},{shown},1&image_size[]=2048"

    def fetched(client):
        return {int(key): photo["name"] for key, photo in ok(client.get(path))["photos"].items()}

    assert (fetched(public), fetched(team.member)) == ({shown: "A"}, {shown: "A", inside: "C"})
    assert "feature" in ok(public.get(f"{path}&feature=popular"), 400)["error"]


def test_a_photo_says_how_it_was_taken(team, signed, make):
    tags = {
        "EXIF.ExposureTime": 0.00625,
        "EXIF.FNumber": 7.1,
        "EXIF.ISOSpeedRatings": 100,
        "EXIF.FocalLength": 135.0,
    }
    photo = plant_photo(team, team.member)
    commit(photo_store.put_exif(Exif(photo_id=photo.id, tags=tags)))
    read = ok(team.member.get(f"/v1/photos/{photo.id}"))["photo"]

    taken = [read[name] for name in ("shutter_speed", "aperture", "iso", "focal_length", "lens")]
    assert taken == ["1/160", "7.1", "100", "135", None]
    assert ok(signed.get(make("A", [photo]) + "/items"))["photos"] == [read]
