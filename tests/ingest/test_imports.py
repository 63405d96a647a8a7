"""`POST /v2/imports` takes in a folder of a team's own bucket."""

import hashlib
import json
import os

import pytest
from botocore.exceptions import ClientError

import safelight_imaging as imaging
from safelight.foundation import aws, clock, limits
from safelight.foundation.declaration import Queue
from safelight.usecases.ingests import listing, progress
from safelight_cli.sandbox import queues
from tests.files.makers import xmp
from tests.infra.templates import SOURCE_BUCKET
from tests.support import roll
from tests.support.pictures import picture
from tests.support.team import ok

POISON = picture(seed=13)
TRIP = "Takeout/Google Photos/Trip"


def takeout(**fields):
    return json.dumps({"title": "a.jpg", "photoTakenTime": {"timestamp": "1247400000"}, **fields}).encode()


def develop_or_crash(data, mark):
    if data == POISON:
        os.abort()
    return imaging.pipeline.develop(data, mark)


def albums_of(client):
    albums = roll.listed(client, "/v2/albums")
    photos = (roll.listed(client, f"/v2/albums/{each['id']}/photos") for each in albums)
    return sorted(
        (each["name"], sorted(one["filename"] for one in own))
        for each, own in zip(albums, photos, strict=True)
    )


def waiting_messages():
    counts = aws.sqs().get_queue_attributes(QueueUrl=Queue.INGEST.address, AttributeNames=["All"])
    return int(counts["Attributes"]["ApproximateNumberOfMessages"])


@pytest.fixture
def small_steps(monkeypatch):
    monkeypatch.setattr(listing, "PAGE_FILES", 2)
    monkeypatch.setattr(listing, "CHUNK_FILES", 1)
    monkeypatch.setattr(progress, "FEW_CHUNKS", 1)


def test_each_file_becomes_a_private_photo_under_its_key_and_the_source_stays(team, bucket):
    names = ["a.jpg", "2019/été + 100%/b&c.JPG", "uploads/9f8e7d", f"{'long/' * 100}d.jpg"]
    contents = {name: bucket.put(name) for name in names}
    bucket.put("2019/", b"")
    before = aws.s3().list_objects_v2(Bucket=SOURCE_BUCKET)["Contents"]

    done = bucket.take(team.admin)

    photos = bucket.photos(team.admin)
    assert {name: each["sha256"] for name, each in photos.items()} == {
        name: hashlib.sha256(content).hexdigest() for name, content in contents.items()
    }
    assert {
        (each["state"], each["visibility"], each["group"], each["author"]) for each in photos.values()
    } == {("ready", "private", None, str(team.admin.id))}
    assert (done["state"], done.counts("files", "added", "left_out")) == ("done", (4, 4, 0))
    assert roll.listed(team.admin, external_id=bucket.prefix + names[-1]) == [photos[names[-1]]]
    assert team.admin.download(photos["a.jpg"]["urls"]["original"]) == contents["a.jpg"]
    assert (roll.listed(team.member), albums_of(team.admin)) == ([], [])
    assert aws.s3().list_objects_v2(Bucket=SOURCE_BUCKET)["Contents"] == before


def test_each_file_that_is_left_out_is_listed_with_its_reason(team, bucket, monkeypatch):
    monkeypatch.setattr(limits, "UPLOAD_BYTES", 5000)
    own, twice = roll.back_up(team.key, content := roll.new_picture()), bucket.put("twice.jpg")
    expected = {
        "#recycle/deleted.jpg": (None, "clutter"),
        "notes.txt": (b"words", "not_a_photo"),
        "empty.jpg": (b"", "refused"),
        "half.jpg": (twice[: len(twice) // 2], "refused"),
        "huge.jpg": (bytes(5001), "too_large"),
        "backed-up.jpg": (content, "duplicate"),
        "alone.xmp": (xmp(dc_description="Weir"), "sidecar_unused"),
        "twice.xmp": (b"<x:xmpmeta", "sidecar_broken"),
    }
    for name, (content, _) in expected.items():
        bucket.put(name, content)
    bucket.put("cold.jpg", StorageClass="DEEP_ARCHIVE")

    done = bucket.take(team.key)

    assert done.left_out() == {name: code for name, (_, code) in expected.items()} | {"cold.jpg": "archived"}
    assert done.left_out("photo")["backed-up.jpg"] == own["id"]
    assert done.counts("files", "added", "sidecars", "left_out") == (10, 1, 0, 9)
    assert [each["state"] for each in roll.listed(team.key)] == ["ready"] * 2
    assert len(roll.listed(team.key, f"{done.path}/left-out", code="refused", limit=1)) == 2


def test_the_same_bytes_under_two_keys_make_one_photo(team, bucket):
    bucket.put("b/1.jpg", bucket.put("a/1.jpg"))

    done = bucket.take(team.key, albums="folders")

    assert (done.counts("added", "left_out"), len(bucket.photos(team.key))) == ((1, 1), 1)
    assert albums_of(team.key) == [("a", ["1.jpg"]), ("b", ["1.jpg"])]


def test_another_run_takes_only_what_is_new_and_nothing_that_was_deleted(team, bucket):
    for name in ("day/kept.jpg", "day/purged.jpg", "day/edited.jpg"):
        bucket.put(name)
    bucket.take(team.key, "day", albums="folders")
    first = bucket.photos(team.key)
    ok(team.key.delete(f"/v2/photos/{first['day/purged.jpg']['id']}", params={"permanent": True}), 204)
    (album,) = roll.listed(team.key, "/v2/albums")
    ok(team.key.patch(f"/v2/albums/{album['id']}", json={"name": "Renamed"}))
    bucket.put("day/edited.jpg")
    bucket.put("day/new.jpg")
    bucket.put("day/kept.jpg.xmp", xmp(dc_description="Weir"))
    bucket.put("later/day/other.jpg")

    again = bucket.take(team.key, albums="folders")

    assert again.counts("added", "already_there", "sidecars", "left_out") == (3, 2, 1, 0)
    assert roll.get(team.key, first["day/kept.jpg"])["caption"] == "Weir"
    assert albums_of(team.key) == [
        ("Renamed", ["edited.jpg", "edited.jpg", "kept.jpg", "new.jpg"]),
        ("day", ["other.jpg"]),
    ]


def test_a_takeout_keeps_its_dates_places_captions_and_albums_across_archives(team, bucket, small_steps):
    content = bucket.put(f"takeout-001/{TRIP}/a.jpg")
    said = takeout(description="Picnic", geoData={"latitude": 46.5, "longitude": 7.25})
    bucket.put(f"takeout-002/{TRIP}/a.jpg.supplemental-metadata.json", said)
    bucket.put(f"takeout-002/{TRIP}/metadata.json", json.dumps({"title": "Trip: the Alps"}).encode())
    year = "takeout-001/Takeout/Google Photos/Photos from 2009"
    bucket.put(f"{year}/a.jpg", content)
    bucket.put(f"{year}/b.jpg")
    bucket.put(f"{year}/b.jpg.json", takeout(title="b.jpg", geoData={"latitude": 0, "longitude": 0}))
    bucket.put(f"{year}/c.jpg")
    bucket.put(f"{year}/c.jpg.json", takeout(title="c.jpg", trashed=True))

    done = bucket.take(team.admin, author=str(team.user.id))

    photos = {each["filename"]: each for each in roll.listed(team.user)}
    assert {
        name: (each["taken_at"][:19], each["latitude"], each["caption"]) for name, each in photos.items()
    } == {
        "a.jpg": ("2009-07-12T12:00:00", 46.5, "Picnic"),
        "b.jpg": ("2009-07-12T12:00:00", None, None),
    }
    assert albums_of(team.user) == [("Trip: the Alps", ["a.jpg"])]
    assert sorted(done.left_out().values()) == ["duplicate", "trashed"]


def test_no_photo_gets_the_json_of_a_long_namesake_or_of_another_persons_photo(team, bucket):
    start = "Screenshot_20240817-142233_Some Very Long Name of an App"
    for name, number in ((f"{start} one.jpg", "(1)"), (f"{start} two.jpg", "")):
        bucket.put(f"first/{TRIP}/{name}")
        bucket.put(f"first/{TRIP}/{name[:46]}{number}.json", takeout(title=name, description=name[-7:-4]))
    for person in ("first", "second"):
        bucket.put(f"{person}/{TRIP}/a.jpg")
    bucket.put(f"first/{TRIP}/a.jpg.json", takeout(description="Picnic"))

    bucket.take(team.key)

    captions = {name[:5] + name[-7:]: each["caption"] for name, each in bucket.photos(team.key).items()}
    assert captions == {
        "firstone.jpg": "one",
        "firsttwo.jpg": "two",
        "firstp/a.jpg": "Picnic",
        "seconp/a.jpg": None,
    }


def test_a_group_gets_each_frame_once_with_its_sidecar(team, bucket, public):
    group = team.key.new_group()
    bucket.put("1.jpg")
    bucket.put("RAW/1.cr3", b"raw")
    bucket.put("1.xmp", xmp(dc_description="Weir"))

    done = bucket.take(team.key, group=group["GroupId"])

    (photo,) = roll.listed(team.member, group=group["GroupId"])
    assert (photo["caption"], ok(public.get(f"/v1/Group/{group['Token']}"))["Count"]) == ("Weir", 1)
    assert done.left_out() == {"RAW/1.cr3": "raw_of_pair"}


def test_a_dry_run_counts_and_prices_and_reads_no_file(team, bucket, monkeypatch):
    size = sum(len(bucket.put(name)) for name in ("a.jpg", "b.jpg"))
    bucket.put("notes.txt")
    monkeypatch.setattr(aws.s3(), "get_object", None)

    done = bucket.take(team.key, dry_run=True)

    assert (done["state"], done.counts("files", "new", "new_bytes", "added")) == ("done", (3, 2, size, 0))
    assert 0.0001 < done["estimate"]["once_usd"] < 0.0003
    assert (done.left_out(), roll.listed(team.key)) == ({"notes.txt": "not_a_photo"}, [])


def test_it_keeps_few_messages_queued_can_be_paused_and_holds_up_no_upload(team, bucket, small_steps, later):
    for number in range(8):
        bucket.put(f"{number}.jpg")
    running, item = bucket.start(team.key), roll.offer(team.user, content := roll.new_picture())
    while running.counts("added") < (2,):
        queues.deliver(Queue.INGEST)
        assert waiting_messages() <= 4

    ok(roll.send(team.user, item, content))
    queues.deliver(Queue.RENDER)
    assert roll.get(team.user, item)["state"] == "ready"
    assert running.pause()["state"] == "paused"
    later(clock.DAY)
    assert (running["state"], len(bucket.photos(team.key))) == ("paused", 2)

    running.resume()
    queues.drain()
    assert (running["state"], running.counts("added"), len(bucket.photos(team.key))) == ("done", (8,), 8)
    assert roll.code_of(team.key.post(f"{running.path}/resume"), 409) == "conflict"


def test_a_cap_stops_it_until_it_is_raised(team, operator, bucket, small_steps):
    for number in range(3):
        bucket.put(f"{number}.jpg")
    ok(operator.put(f"/v1/organisations/{team.id}/cap", json={"photos": 1}))

    stopped = bucket.take(team.key)

    assert (stopped["state"], stopped.counts("added", "left_out")) == ("failed", (1, 0))
    assert "cap is 1 photos" in stopped["failure"]
    ok(operator.put(f"/v1/organisations/{team.id}/cap", json={"photos": None}))
    stopped.resume()
    queues.drain()
    assert (stopped["state"], stopped["failure"], stopped.counts("added")) == ("done", None, (3,))


def test_deleting_it_or_taking_its_source_out_of_the_option_stops_it(sandbox, team, bucket):
    bucket.put("a.jpg")
    deleted, closed = bucket.start(team.key), bucket.start(team.key)
    assert roll.ids(roll.listed(team.key, "/v2/imports", limit=1)) == [closed.id, deleted.id]

    ok(team.key.delete(deleted.path), 204)
    sandbox.ingest_from({team.id: [f"{bucket.url}other"]})
    queues.drain()

    assert (closed["state"], "ingestFrom" in closed["failure"], roll.listed(team.key)) == ("failed", True, [])
    ok(team.key.post(f"{closed.path}/resume"), 403)
    ok(team.key.get(deleted.path), 404)


def test_a_file_that_changes_or_is_denied_after_the_listing_is_left_for_the_next_run(
    team, bucket, monkeypatch
):
    for name in ("changed.jpg", "removed.jpg", "denied.jpg"):
        bucket.put(name)
    running, get_object = bucket.start(team.key), aws.s3().get_object
    while running.counts("new") == (0,):
        queues.deliver(Queue.INGEST)
    bucket.put("changed.jpg")
    bucket.remove("removed.jpg")

    def denying(**request):
        if request["Key"].endswith("denied.jpg"):
            raise ClientError({"Error": {"Code": "AccessDenied"}}, "GetObject")
        return get_object(**request)

    with monkeypatch.context() as patched:
        patched.setattr(aws.s3(), "get_object", denying)
        queues.drain()

    assert running.left_out() == {
        "changed.jpg": "changed",
        "removed.jpg": "changed",
        "denied.jpg": "unreadable",
    }
    assert bucket.take(team.key).counts("added") == (2,)


@pytest.mark.slow
def test_a_file_that_crashes_its_decoder_is_left_out_alone(team, bucket, monkeypatch):
    bucket.put("good.jpg")
    bucket.put("poison.jpg", POISON)
    running = bucket.start(team.key)
    while running.counts("new") == (0,):
        queues.deliver(Queue.INGEST)
    aws.sqs().receive_message(QueueUrl=Queue.INGEST.address, VisibilityTimeout=0)  # The function died.
    monkeypatch.setattr(imaging, "develop", develop_or_crash)

    queues.drain()

    assert (running.left_out(), list(bucket.photos(team.key))) == ({"poison.jpg": "refused"}, ["good.jpg"])


def test_only_what_the_option_names_for_this_organisation_can_be_imported(sandbox, team, rivals, bucket):
    bucket.put("shared/a.jpg")
    bucket.put("shared-not/b.jpg")
    sandbox.ingest_from({team.id: [f"{bucket.url}shared"]})

    def refusal(client, source, status):
        return ok(client.post("/v2/imports", json={"source": source}), status)["detail"]

    for source in (bucket.url, f"{bucket.url}shared-not", "s3://safelight-originals"):
        assert f"It names {bucket.url}shared/ for it" in refusal(team.key, source, 403)
    assert "It names nothing" in refusal(rivals.key, f"{bucket.url}shared", 403)
    assert "there is no file" in refusal(team.key, f"{bucket.url}shared/../shared-not", 400)
    assert "s3://bucket" in refusal(team.key, "https://example.com/a", 400)
    assert bucket.take(team.key, "shared").counts("files", "added") == (1, 1)
    sandbox.ingest_from({})
    assert "ingestFrom" in refusal(team.key, bucket.url, 403)


def test_an_author_is_an_active_member_and_a_groups_is_of_the_staff(team, rivals, bucket):
    bucket.put("a.jpg")
    for fields, status in (
        ({"author": str(rivals.admin.id)}, 400),
        ({"author": str(team.user.id), "group": team.key.new_group()["GroupId"]}, 400),
        ({"group": rivals.key.new_group()["GroupId"]}, 403),
    ):
        ok(team.key.post("/v2/imports", json={"source": bucket.url, **fields}), status)


def test_its_photos_are_announced_and_held_like_any_upload(team, bucket, receiver):
    receiver.subscribe(team)
    ok(team.key.patch("/v2/organisation", json={"hold_uploads": True}))
    follower = roll.Follower(team.admin)
    follower.sync()
    bucket.put("a.jpg")

    bucket.take(team.key)

    (photo,) = follower.sync().values()
    assert (photo["moderation"], len(receiver.message_ids("photo.ready", photo["id"]))) == ("held", 1)
