"""A camera's file in one POST, through the relay as a real process."""

import base64
import json
import random
import socket
import threading
import time
from contextlib import contextmanager, suppress
from functools import cache
from http.client import HTTPResponse

import httpx
import pytest

from safelight.foundation import aws, limits
from safelight.foundation.declaration import RELAYED_PREFIX, Bucket
from safelight.stores import photos
from safelight.stores.relayed import PART_BYTES
from safelight_cli.sandbox import gateway
from safelight_cli.sandbox.relay import Relay
from safelight_cli.sandbox.serving import HttpResponse
from tests.support.pictures import picture
from tests.support.team import ok
from tests.support.waiting import eventually

MB = limits.MB

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module", autouse=True)
def large_posts(sandbox):
    sandbox.choose_parts(None, large_posts=True)
    yield
    sandbox.choose_parts(None)


@pytest.fixture(autouse=True)
def nothing_is_left_behind(sandbox):
    yield
    eventually(lambda: not stored_parts())


@cache
def photo(size):
    """Whatever follows a JPEG's end is kept with it. Noise is what base64 and a form make longest."""
    return picture() + random.Random(size).randbytes(size - len(picture()))


def stored_parts():
    listed = aws.s3().list_object_versions(Bucket=Bucket.INCOMING.address, Prefix=RELAYED_PREFIX)
    return listed.get("Versions", [])


def images_of(team):
    return f"/api/v1/organisations/{team.id}/images"


def post_fields(team):
    category = ok(team.key.post("/gallery/categories", json={"name": "Rivers"}), 201)["id"]
    return {"category": category, "author": 0, "caption": "Weir", "filename": "a.jpg"}


def form(size):
    request = httpx.Request("POST", "http://unused", files={"image": ("a.jpg", photo(size))})
    return request.headers["content-type"], request.read()


@contextmanager
def sending(port, team, body, content_type="multipart/form-data", secret=None, length=None):
    """A connection straight to the relay, on which the headers have been sent."""
    lines = [
        f"POST /_/library{images_of(team)} HTTP/1.1",
        "Host: relay",
        f"Authorization: Bearer {secret or team.key.secret}",
        f"Content-Type: {content_type}",
        f"Content-Length: {length or len(body)}",
    ]
    with socket.create_connection(("127.0.0.1", port), timeout=60) as connection:
        connection.sendall("\r\n".join([*lines, "", ""]).encode())
        yield connection


def answer_on(connection):
    response = HTTPResponse(connection)
    response.begin()
    return response.status, json.load(response)


@pytest.mark.parametrize("size", [8 * MB, 50 * MB])
@pytest.mark.parametrize("way", ["hail", "invision", "base64 in a form", "base64 in JSON", "index.php"])
def test_one_post_makes_a_photo_of_the_very_bytes(sandbox, team, public, way, size):
    content, fields = photo(size), post_fields(team)
    files, as_text = {"image": ("a.jpg", content)}, fields | {"image": base64.b64encode(content).decode()}
    send = {
        "hail": lambda: team.key.post(images_of(team), files=files, data={"caption": "Weir"}),
        "invision": lambda: team.key.post("/api/gallery/images/", files=files, data=fields),
        "base64 in a form": lambda: public.post(
            "/api/gallery/images", data=as_text, auth=(team.key.secret, "")
        ),
        "base64 in JSON": lambda: team.key.post("/api/gallery/images", json=as_text),
        "index.php": lambda: public.post(
            f"/api/index.php?/gallery/images&key={team.key.secret}", data=as_text
        ),
    }

    made = ok(send[way](), 201)

    image = ok(team.key.get(f"/v1/images/{made['id']}"))
    assert sandbox.url in json.dumps(made)
    assert (image["caption"], team.key.download(image["file_original_url"]) == content) == ("Weir", True)


@pytest.mark.parametrize("size", [20_000, 4_500_000, 2 * PART_BYTES])
def test_a_body_of_no_stated_length_is_taken_too(team, size):
    content_type, body = form(size)
    body = body.ljust(PART_BYTES * 3) if size > PART_BYTES else body  # It ends where a part does.
    chunks = (body[at : at + 70_000] for at in range(0, len(body), 70_000))

    image = ok(team.key.post(images_of(team), content=chunks, headers={"Content-Type": content_type}), 201)

    assert team.key.download(image["file_original_url"]) == photo(size)


def test_a_file_just_under_the_edges_limit_is_no_longer_refused(team):
    ok(team.key.post(images_of(team), files={"image": photo(4_500_000)}), 201)


def test_the_poster_is_known_by_their_own_address_and_a_key_makes_one_photo(team, new_visitor):
    member = new_visitor().with_secret(team.member.secret)
    request = {
        "data": post_fields(team),
        "files": {"image": photo(5 * MB)},
        "headers": {"Idempotency-Key": "a"},
    }

    first, again = (ok(member.post("/api/gallery/images", **request), 201) for _ in range(2))

    assert first == again
    assert photos.find(first["id"]).ip_address != "127.0.0.1"


def test_a_wrong_credential_is_refused_before_any_of_the_body_is_sent(sandbox, team):
    with sending(sandbox.relay.port, team, b"", secret="sl_key_wrong", length=50 * MB) as connection:
        status, error = answer_on(connection)

    assert (status, "wrong" in error["error"]["message"]) == (401, True)


def test_no_part_is_stored_for_whom_the_route_does_not_admit(sandbox, team, public, operator, monkeypatch):
    buyer = public.with_secret(
        ok(team.key.post(f"/v1/Group/{team.key.new_group()['GroupId']}/Pass"), 201)["Pass"]
    )
    puts = []
    monkeypatch.setattr(sandbox._aws, "respond", puts.append)

    answers = [
        each.post(images_of(team), files={"image": photo(8 * MB)}) for each in (public, buyer, operator)
    ]
    listing = public.post("/api/index.php?/core/nothing", content=photo(8 * MB))

    assert ([each.status_code for each in answers], listing.status_code, puts) == ([401, 403, 403], 404, [])


def test_a_slow_client_is_waited_for(sandbox, team):
    content_type, body = form(6 * MB)
    with sending(sandbox.relay.port, team, body, content_type) as connection:
        for at in range(0, len(body), MB):
            connection.sendall(body[at : at + MB])
            time.sleep(0.15)

        assert answer_on(connection)[0] == 201


@pytest.mark.parametrize("how", ["breaks off", "falls silent"])
def test_a_client_that_stops_leaves_no_photo_and_no_part(team, how):
    content_type, body = form(8 * MB)
    relay = Relay(gateway.behind_the_cdn, idle_seconds=2 if how == "falls silent" else 60)
    with sending(relay.port, team, body, content_type) as connection:
        connection.sendall(body[: PART_BYTES + MB])
        eventually(stored_parts, seconds=10)
        if how == "falls silent":
            assert connection.recv(1) == b""
    eventually(lambda: not stored_parts())

    assert ok(team.key.get(images_of(team))) == []
    assert relay.process.poll() is None
    relay.stop()


@pytest.mark.parametrize(("failures", "status"), [(2, 201), (99, 503)])
def test_storage_that_fails_is_tried_again_and_then_given_up(sandbox, team, monkeypatch, failures, status):
    calls, serve = [], sandbox.emulator.serve

    def flaky(request):
        calls.append(request.target)
        return HttpResponse(500) if 1 < len(calls) <= 1 + failures else serve(request)

    monkeypatch.setattr(sandbox._aws, "respond", flaky)

    ok(team.key.post(images_of(team), files={"image": photo(8 * MB)}), status)


def test_too_large_a_body_is_refused_at_once_in_the_apis_words(sandbox, team):
    with sending(sandbox.relay.port, team, b"", length=limits.RELAYED_BODY_BYTES + 1) as connection:
        status, error = answer_on(connection)
    other_route = team.key.post("/api/index.php?/gallery/categories", content=photo(8 * MB))

    assert (status, "at most 64 MB" in error["error"]["message"]) == (413, True)
    assert "at most 2 MB" in ok(other_route, 413)["errorMessage"]


def test_so_is_one_that_only_turns_out_too_large(team):
    chunks = (bytes(MB) for _ in range(limits.RELAYED_BODY_BYTES // MB + 8))

    assert ok(team.key.post("/api/gallery/images", content=chunks), 400)["errorMessage"] == "IMAGE_TOO_BIG"
    ok(team.key.post(images_of(team), files={"image": photo(limits.RELAYED_IMAGE_BYTES + 1)}), 413)


def test_it_reads_no_further_while_a_part_waits_to_be_stored(sandbox, team, monkeypatch):
    is_open, serve, sent = threading.Event(), sandbox.emulator.serve, 0
    monkeypatch.setattr(sandbox._aws, "respond", lambda request: is_open.wait() and serve(request))

    with sending(sandbox.relay.port, team, b"", length=limits.RELAYED_BODY_BYTES) as connection:
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 65536)
        connection.settimeout(1)
        with suppress(TimeoutError):
            while sent < limits.RELAYED_BODY_BYTES:
                sent += connection.send(bytes(MB))
        is_open.set()
        eventually(stored_parts)

    assert sent < limits.RELAYED_BODY_BYTES / 2  # One part, and what the kernel holds.


def test_nobody_can_claim_anothers_body_or_speak_as_the_relay_through_the_cdn(sandbox, team, monkeypatch):
    content_type, body = form(20_000)
    assert "x-relay" not in team.key.post(images_of(team), content=body, headers={"X-Relay": "ask"}).headers
    monkeypatch.setattr(sandbox, "cdn", False)
    invitation = ok(team.member.post(images_of(team), headers={"X-Relay": "ask"}))
    version = team.key.http.put(invitation["urls"][0], content=body).headers["x-amz-version-id"]
    claim = {
        "X-Relay": "stored",
        "X-Relay-Bytes": str(len(body)),
        "X-Relay-Parts": f"{invitation['id']} {version}",
    }

    ok(team.colleague.post(images_of(team), headers=claim), 400)
    ok(team.key.post("/v1/Group", headers={"X-Relay": "ask"}), 400)
    ok(team.member.post(images_of(team), headers=claim | {"Content-Type": content_type}), 201)


@pytest.mark.parametrize("way", ["form", "json", "multipart"])
def test_long_base64_is_read_as_short_base64_is(team, way):
    """As PHP sends it: in lines, behind `data:`, and with each slash escaped."""

    def post(text):
        fields = post_fields(team) | {"image": text}
        return team.key.post(
            "/api/gallery/images",
            **{
                "form": {"data": fields},
                "json": {"content": json.dumps(fields).replace("/", "\\/")},
                "multipart": {"files": {name: (None, str(value)) for name, value in fields.items()}},
            }[way],
        )

    text = "data:image/jpeg;base64," + base64.encodebytes(photo(5 * MB)).decode().replace("\n", "\r\n")

    image = ok(team.key.get(f"/v1/images/{ok(post(text), 201)['id']}"))

    assert team.key.download(image["file_original_url"]) == photo(5 * MB)
    assert ok(post(text + "é"), 400)["errorMessage"] == "NO_IMAGE"


def test_only_the_image_may_be_that_long_and_a_key_tells_two_long_ones_apart(team):
    fields, key = post_fields(team), {"Idempotency-Key": "one"}
    one, other = (fields | {"image": base64.b64encode(photo(size)).decode()} for size in (5 * MB, 6 * MB))

    ok(team.key.post("/gallery/images", json=one, headers=key), 201)

    ok(team.key.post("/gallery/images", json=other, headers=key), 409)
    ok(team.key.post("/gallery/images", json=one | {"description": "a" * 7 * MB}), 413)
