"""Each numbered folder is an export that a release wrote, from a sandbox. None is ever edited."""

import hashlib
import json
import shutil
from pathlib import Path

import pytest

from safelight.foundation.storage import FORMAT_VERSION
from tests.support import roll
from tests.support.processes import serving
from tests.support.team import ok
from tests.support.waiting import eventually


@pytest.fixture(scope="module", params=range(1, FORMAT_VERSION + 1))
def opened(request, tmp_path_factory):
    """A client of a sandbox that has opened the export, and the ids and keys of what is in it."""
    folder, scratch = Path(__file__).with_name(str(request.param)), tmp_path_factory.mktemp("opened")
    contents = json.loads((folder / "contents.json").read_text())
    with serving(scratch, "--data", shutil.copytree(folder / "export", scratch / "data")) as (_, client):
        yield client.with_secret(contents["token"]), contents


def test_its_group_still_sells_its_photo(opened):
    member, contents = opened
    path = f"/v1/Group/{contents['group_token']}"

    (photo,) = ok(member.with_secret(contents["pass"]).get(f"{path}/Photo"))["Photos"]

    assert hashlib.sha256(member.download(photo["Original"])).hexdigest() == contents["sha256"]
    assert photo["Watermark"] == contents["watermark"]
    assert member.download(contents["watermark"]).startswith(b"\xff\xd8")
    (group,) = ok(member.with_secret(contents["api_key"]).get("/v1/Group?when=2015-12-10"))["Groups"]
    brand = ok(member.get(f"/v1/Brand/{group['BrandId']}"))
    assert (group["Count"], brand["Name"], brand["Watermark"]["HasLogo"]) == (1, "Río 川", True)


def test_its_library_and_album_are_searched_and_counted(opened):
    member, contents = opened
    images = f"/v1/organisations/{contents['organisation']}/images"

    (image,) = ok(member.get(images, params={"search": "cafe raft"}))

    assert (image["id"], image["flagged"], image["average_rating"]) == (contents["sold"], True, 4)
    assert ok(member.get(f"{images}/count")) == {"count": 2}
    (post,) = ok(member.get("/gallery/images", params={"albums": contents["album"]}))["results"]
    assert (post["caption"], post["album"]["images"], post["category"]["name"]) == ("Rapids", 1, "Rivers")


def test_its_lists_keep_their_order(opened):
    member, contents = opened
    order = [contents["posted"], contents["sold"]]

    gallery = ok(member.get(f"/v1/users/{contents['user']}/galleries/best/items"))["photos"]
    collection = ok(member.get(f"/collection/objects/{contents['collection']}"))["objects"]
    article = ok(member.get(f"/v1/articles/{contents['article']}/images"))

    assert [str(photo["id"]) for photo in gallery] == order
    assert [entry["_global_object_id"] for entry in collection] == [f"{each}@local" for each in order]
    assert [image["id"] for image in article] == order


def test_its_photos_and_its_gallery_catch_up_with_the_api_for_apps(opened):
    member, contents = opened
    owners = (member, member.with_secret(contents["api_key"]))
    asked, follower = {"sha256s": [contents["sha256"]]}, roll.Follower(member)

    eventually(lambda: roll.listed(member, "/v2/albums"))  # The last step.

    found = [ok(each.post("/v2/photos/check", json=asked))["found"] for each in owners]
    assert {contents["sha256"]: {"id": contents["sold"], "state": "ready"}} in found
    assert follower.sync().keys() > {contents["posted"], contents["sold"]}
    assert sum(month["count"] for month in roll.listed(member, "/v2/timeline")) == 2


def test_its_photos_leave_the_very_shelves_that_they_were_filed_on(opened):
    member, contents = opened

    for photo in (contents["posted"], contents["sold"]):
        ok(member.delete(f"/v1/images/{photo}"), 204)

    assert ok(member.get(f"/v1/organisations/{contents['organisation']}/images/count")) == {"count": 0}
    assert ok(member.get(f"/v1/Group/{contents['group_token']}"))["Count"] == 0
    assert ok(member.get(f"/gallery/albums/{contents['album']}"))["images"] == 0
    assert roll.listed(member, "/v2/timeline") == []
