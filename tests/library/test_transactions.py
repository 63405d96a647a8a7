"""A photo's rows on every shelf and in the search index share its one transaction."""

from dataclasses import replace

import pytest

from safelight.foundation import aws, ids
from safelight.foundation.storage import TRANSACTION_ITEMS
from safelight.model.arrangement import Arrangement
from safelight.model.photos import Moderation, Visibility
from safelight.stores import photos as store
from safelight.stores.search import indexing
from tests.support.team import ok


@pytest.fixture
def sizes(sandbox):
    """The number of items in each transaction."""
    seen, events = [], aws.client("dynamodb").meta.events
    event = "provide-client-params.dynamodb.TransactWriteItems"
    events.register(event, lambda params, **_: seen.append(len(params["TransactItems"])), unique_id="sizes")
    yield seen
    events.unregister(event, unique_id="sizes")


def test_a_change_of_everything_at_once_leaves_room_for_a_few_more_writes(library, team, sizes):
    def everything(stem):
        text = " ".join(f"{stem}{number}" for number in range(30))
        fields = {"filename": text, "caption": text, "taken_at": stem, "featured": True}
        return fields | {"group_id": ids.new_uuid(), "place_id": ids.new_id()}

    before = store.find(library.plant(team.member, **everything("a")))
    audience = {"visibility": Visibility.PRIVATE, "moderation": Moderation.PENDING}
    store.save(before, replace(before, **everything("b"), **audience, created_at=1.0, renditions={}))
    assert 2 * indexing.FILED_AT_ONCE < sizes[-1] <= TRANSACTION_ITEMS - 3


def test_the_largest_change_that_one_request_can_make_leaves_more(library, team, sizes):
    def words(stem):
        return " ".join(f"{stem}{number}" for number in range(30))

    first, second = (
        ok(team.key.post("/gallery/categories", json={"name": name}), 201)["id"] for name in "ab"
    )
    standing = {"group_id": team.member.new_group()["GroupId"], "place_id": first, "featured": True}
    photo = library.plant(team.member, caption=words("a"), arrangement=Arrangement(), **standing)
    change = {
        "caption": words("b"),
        "category": second,
        "author": team.colleague.id,
        "date": "2020-01-01T00:00:00Z",
    }

    ok(team.key.post(f"/gallery/images/{photo}", json=change | {"hidden": 1, "pinned": 1, "anonymous": 0}))

    assert 2 * indexing.FILED_AT_ONCE < max(sizes) <= TRANSACTION_ITEMS - 4


def test_twenty_five_waiting_photos_share_one_transaction(team, sizes):
    group, names = team.member.new_group(), [f"Rapids day {number}.jpg" for number in range(25)]
    sizes.clear()
    assert len(team.member.slots(group, 25, FileNames=names)) == 25
    assert len(sizes) == 1
    assert sizes[0] <= TRANSACTION_ITEMS


def test_an_ordinary_upload_writes_few_rows_and_needs_no_indexing_job(team, sizes):
    team.member.upload(team.member.new_group(), name="IMG_0124.JPG")
    assert max(sizes) <= 20
