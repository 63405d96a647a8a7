"""Whatever happens, a zip ends as finished or as an error, and leaves nothing behind."""

import json
from itertools import count

import pytest
from botocore.exceptions import ConnectionClosedError

from safelight.foundation import aws, clock, ids
from safelight.foundation.declaration import Bucket, Queue
from safelight.model.archives import BuildArchive, Stage
from safelight.stores import archives as store
from safelight_cli.sandbox import queues
from safelight_functions.archive import streaming
from safelight_functions.archive.building import build_archive
from tests.support.team import ok


class Killed(BaseException):
    """Like Lambda's kill, this passes every `except Exception`."""


def failing(times=1, after=0, error=None):
    calls = count()

    def hook(_):
        if after <= next(calls) < after + times:
            raise error or ConnectionClosedError(endpoint_url="the sandbox")

    return hook


def job_for(url):
    return BuildArchive(url.rpartition("/")[2])


@pytest.fixture
def slow_reads(on_call, monkeypatch):
    """`slow_reads(seconds, then)` makes each read take that long by the clock, one at a time."""

    def slow_down(seconds, then=lambda: None):
        def hook(_):
            then()
            now = clock.now
            monkeypatch.setattr(clock, "now", lambda: now() + seconds)

        monkeypatch.setattr(streaming, "READS_AT_ONCE", 1)
        on_call("s3", "GetObject", hook)

    return slow_down


def test_progress_follows_the_bytes_zipped(shoot, slow_reads):
    for at, size in enumerate((100, 600, 200, 100)):
        shoot.add(f"{at}.jpg", b"x" * size)
    url, seen = shoot.start(), []
    slow_reads(2, lambda: seen.append(shoot.status(url)))

    assert shoot.outcome(url)["percent"] == 100
    assert [status["percent"] for status in seen] == [0, 9, 69, 89]
    assert {status["step"] for status in seen} == {"convert"}


@pytest.mark.parametrize("moment", ["before-parameter-build", "after-call"])
@pytest.mark.parametrize(
    ("service", "operation", "after"),
    [
        ("s3", "CreateMultipartUpload", 0),
        ("s3", "GetObject", 0),
        ("s3", "UploadPart", 0),
        ("s3", "CompleteMultipartUpload", 0),
        ("dynamodb", "Query", 0),
        ("dynamodb", "TransactWriteItems", 0),
        ("dynamodb", "TransactWriteItems", 1),
    ],
)
def test_a_passing_fault_still_gives_the_zip(shoot, on_call, service, operation, after, moment):
    shoot.add("a.jpg", b"whole")
    url = shoot.start()
    on_call(service, operation, failing(after=after), moment)

    assert shoot.unzip(url) == {"a.jpg": b"whole"}
    assert len(shoot.left_in_s3(url)) == 1


def test_a_lasting_fault_ends_as_an_error_with_the_upload_aborted(shoot):
    photo = shoot.add()
    aws.s3().delete_object(Bucket=Bucket.ORIGINALS.address, Key=photo.file.key)
    url = shoot.start()

    status = shoot.outcome(url)

    assert (status["step"], status["message"]) == (
        "error",
        "The photos could not be zipped. Ask for a new zip",
    )
    assert "output" not in status
    assert shoot.left_in_s3(url) == []


def test_a_photo_deleted_meanwhile_is_left_out_and_counted(shoot, team):
    photo, _ = shoot.add("gone.jpg"), shoot.add("kept.jpg")
    url = shoot.start()
    ok(team.key.delete(f"/v1/Photo/{ids.as_uuid(photo.id)}"))

    assert list(shoot.unzip(url)) == ["kept.jpg"]
    assert shoot.status(url)["message"].endswith("withdrawn since (1)")


def test_a_crash_ends_as_an_error_and_the_next_delivery_clears_up(shoot, on_call, later):
    shoot.add()
    url = shoot.start()
    on_call("s3", "UploadPart", failing(error=Killed()))
    with pytest.raises(Killed):
        build_archive(job_for(url))
    assert shoot.status(url)["step"] == "convert"
    assert len(shoot.left_in_s3(url)) == 1

    later(4 * clock.MINUTE)
    assert shoot.status(url)["step"] == "error"

    build_archive(job_for(url))
    assert shoot.status(url)["step"] == "error"
    assert shoot.left_in_s3(url) == []


def test_a_zip_that_would_outlast_the_function_stops_and_says_so(shoot, slow_reads):
    url = shoot.start(*[shoot.entry(shoot.add())] * 10)
    slow_reads(100)

    assert "took too long" in shoot.outcome(url)["message"]
    assert shoot.left_in_s3(url) == []


def test_a_message_that_never_arrives_ends_as_an_error_for_good(shoot, later):
    shoot.add()
    url = shoot.start()
    (message,) = aws.sqs().receive_message(QueueUrl=Queue.ARCHIVE.address)["Messages"]
    aws.sqs().delete_message(QueueUrl=Queue.ARCHIVE.address, ReceiptHandle=message["ReceiptHandle"])

    later(31 * clock.MINUTE)

    assert shoot.status(url)["step"] == "error"


def test_a_job_delivered_again_during_or_after_the_work_changes_nothing(shoot, on_call):
    shoot.add("a.jpg", b"once")
    queues.drain()
    url, uploads, events = shoot.start(), [], []
    on_call("s3", "CreateMultipartUpload", uploads.append)
    on_call("s3", "UploadPart", lambda _: build_archive(job_for(url)))
    on_call("events", "PutEvents", lambda request: events.extend(request["Entries"]))
    queues.drain()
    build_archive(job_for(url))

    assert shoot.unzip(url) == {"a.jpg": b"once"}
    assert (len(uploads), len(events)) == (1, 1)


def test_of_two_deliveries_that_start_together_one_does_the_work(shoot, on_call):
    shoot.add("a.jpg", b"once")
    url, uploads, claims = shoot.start(), [], count()
    on_call("s3", "CreateMultipartUpload", uploads.append)
    on_call("dynamodb", "TransactWriteItems", lambda _: next(claims) or build_archive(job_for(url)))

    assert shoot.unzip(url) == {"a.jpg": b"once"}
    assert len(uploads) == 1


def test_a_finished_zip_is_announced_even_if_the_bus_fails_at_first(shoot, on_call):
    shoot.add()
    queues.drain()
    events = []
    on_call("events", "PutEvents", failing())
    on_call("events", "PutEvents", lambda request: events.extend(request["Entries"]))

    status = shoot.outcome(shoot.start())

    assert events[-1]["DetailType"] == "Zip Finished"
    assert json.loads(events[-1]["Detail"]) == {
        "zip_id": status["id"],
        "organisation_id": shoot.team.id,
        "group_id": shoot.group["GroupId"],
        "photos": 1,
        "size": status["output"]["size"],
    }


def test_deleting_a_zip_under_way_stops_it(shoot, slow_reads, public):
    url, reads = shoot.start(*[shoot.entry(shoot.add())] * 5), []
    slow_reads(2, lambda: reads.append(public.delete(url)))
    queues.drain()

    assert len(reads) == 1
    ok(public.get(url), 404)
    assert shoot.left_in_s3(url) == []


def test_a_zip_expires_with_its_file_and_its_rows(shoot, later, public):
    shoot.add()
    url = shoot.start()
    archive_id = job_for(url).archive_id
    later(clock.DAY - clock.HOUR)
    assert store.find(archive_id).stage is Stage.FINISHED
    assert shoot.left_in_s3(url)

    later(clock.HOUR + 1)

    assert "24 hours" in ok(public.get(url), 404)["Error"]
    ok(public.get(f"{url}/Download"), 404)
    assert (shoot.left_in_s3(url), store.find(archive_id), list(store.pages_of(archive_id))) == ([], None, [])


@pytest.mark.parametrize("ending", ["revoked", "expired", "deleted"])
def test_the_download_ends_with_the_pass_or_the_group(shoot, team, public, later, ending):
    shoot.add()
    shoot.sell()
    buyer = shoot.sell(ExpiresUnix=int(clock.now()) + clock.HOUR)
    url = shoot.start(by=buyer)
    download = shoot.outcome(url)["output"]["url"]

    if ending == "expired":
        later(clock.HOUR + 1)
    else:
        ok(team.key.delete(f"{shoot.path}/Pass/{buyer.id}" if ending == "revoked" else shoot.path))

    assert shoot.status(url)["step"] == "error"
    assert ending in ok(public.get(download), 404)["Error"]


def test_an_unknown_zip_is_not_found(public):
    for zip_id in ("0" * 40, "x" * 3000):
        assert "Zip not found" in ok(public.get(f"/v1/Zip/{zip_id}"), 404)["Error"]
