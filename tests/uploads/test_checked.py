"""An upload URL at which S3 itself takes only the declared file."""

import hashlib
from base64 import b64encode
from urllib.parse import parse_qs, urlsplit

import pytest

from safelight.foundation import ids
from safelight.model.photos import Declared
from safelight.stores import incoming
from safelight_cli.sandbox import queues
from tests.support.pictures import picture

FILE, CHECKSUM = picture(), "x-amz-checksum-sha256"
OTHER = FILE[::-1]
DECLARED = Declared(hashlib.sha256(FILE).hexdigest(), len(FILE))


def header_for(content):
    return {CHECKSUM: b64encode(hashlib.sha256(content).digest()).decode()}


@pytest.fixture
def photo_id(team):
    (slot,) = team.key.slots(team.key.new_group())
    return ids.parse_id(slot["PhotoId"])


@pytest.mark.parametrize(
    ("size", "signed"), [(len(FILE), f"content-length;host;{CHECKSUM}"), (None, f"host;{CHECKSUM}")]
)
def test_the_checksum_is_a_signed_header_and_the_declared_file_is_taken(team, photo_id, size, signed):
    url, headers = incoming.checked_upload(photo_id, DECLARED._replace(size=size))
    query = parse_qs(urlsplit(url).query)
    assert (query["X-Amz-SignedHeaders"], headers) == ([signed], header_for(FILE))
    assert not [name for name in query if "checksum" in name.lower()]

    team.key.send({"UploadUrl": url}, FILE, headers=headers | {"Content-Type": "image/jpeg"})
    queues.drain()

    assert team.key.photo({"PhotoId": photo_id})["Status"] == "ready"


@pytest.mark.parametrize(
    ("content", "headers", "status", "code"),
    [
        (OTHER, header_for(FILE), 400, "BadDigest"),
        (FILE, {}, 403, "SignatureDoesNotMatch"),
        (OTHER, header_for(OTHER), 403, "SignatureDoesNotMatch"),
        (FILE[:-1], header_for(FILE), 403, "SignatureDoesNotMatch"),
    ],
    ids=["damaged", "no header", "another checksum", "another length"],
)
def test_anything_else_is_refused_and_not_stored(public, photo_id, content, headers, status, code):
    url, _ = incoming.checked_upload(photo_id, DECLARED)

    answer = public.http.put(url, content=content, headers=headers)

    assert (answer.status_code, f"<Code>{code}</Code>" in answer.text) == (status, True)
    assert answer.headers["access-control-allow-origin"] == "*"
    assert incoming.uploads_to(incoming.queued_key(photo_id)) == []


def test_a_plain_url_takes_no_checksum_that_it_has_not_signed(public, photo_id):
    answer = public.http.put(incoming.upload_url(photo_id), content=FILE, headers=header_for(FILE))
    assert (answer.status_code, "AccessDenied" in answer.text) == (403, True)


def test_a_browser_may_send_the_header(public, photo_id):
    url, _ = incoming.checked_upload(photo_id, DECLARED)
    asked = {"Access-Control-Request-Method": "PUT", "Access-Control-Request-Headers": CHECKSUM}
    assert public.http.options(url, headers=asked).headers["access-control-allow-headers"] == "*"
