"""Every row of the access table, asked with API keys that have few permissions."""

import pytest

from safelight_cli.sandbox import queues
from tests.access.rules import ORGANISATION
from tests.access.scene import Scene
from tests.access.table import TABLE
from tests.access.test_routes import writes_recorded
from tests.support.pictures import picture
from tests.support.team import Team

# They tell who is calling, or do nothing: a batch whose item is refused, or unchanged settings.
HARMLESS = {
    *("GET /v1/me", "GET /v2/me", "GET /v2/organisation", "GET /v1/Owner", "GET /core/hello"),
    *("GET /user/session", "GET /v1/user/session", "GET /collection/list", "GET /v1/collection/list"),
    *("GET /studio/qr.svg", "POST /v2/photos/batch", "PUT /v1/Owner"),
}
UPLOADING = {
    *("POST /v2/photos", "POST /v2/photos/check", "POST /v1/uploads", "POST /gallery/images"),
    "POST /v2/photos/sidecars",  # Its item is refused, as that photo has its file.
    *("POST /v1/Group/{group}/Photo", "POST /v1/Group/{group}/Section", f"POST {ORGANISATION}/images"),
}


@pytest.fixture(scope="module")
def lasting(operator):
    yield Scene(Team(operator, "Rapid Rafting"))
    queues.drain()


def beyond_the_public(lasting, *permissions):
    """The requests that such a key may make and the public may not, each with whether it wrote."""
    key, allowed = lasting.team.limited_key(*permissions), {}
    for row in (each for each in TABLE if each.status_for("public") >= 400 and each.status_for("key") < 400):
        method, path = lasting.fill(row.request).split()
        body = {"files": {"image": picture()}} if row.body == "a file" else {"json": lasting.fill(row.body)}
        with writes_recorded() as writes:
            status = key.request(method, path, **body).status_code
        assert status < 400 or (status in (403, 404) and not writes), (row.request, status)
        if status < 400:
            allowed[row.request] = bool(writes)
    return allowed


def test_a_key_for_the_audit_trail_gets_nothing_else(lasting):
    allowed = beyond_the_public(lasting, "audit_read")

    assert allowed == dict.fromkeys({*HARMLESS, f"GET {ORGANISATION}/audit"}, False)


def test_a_key_that_uploads_sees_and_changes_nothing(lasting):
    assert beyond_the_public(lasting, "photo_upload").keys() == HARMLESS | UPLOADING


def test_a_key_that_reads_everything_writes_nothing(lasting):
    allowed = beyond_the_public(lasting, "library_read", "photo_see_any")

    assert {request for request, wrote in allowed.items() if wrote} == {
        "GET /gallery/image/{photo}",  # It counts a view.
        "POST /v1/Group/{group}/Zip",
    }
    for_juniors = (row for row in TABLE if row.status_for("photographer") < 400 <= row.status_for("public"))
    reads = {
        row.request for row in for_juniors if row.request.startswith("GET") and row.status_for("key") < 400
    }
    assert reads | {"GET /v2/albums/{shared_album}", "GET /v2/photos/{trashed}"} <= allowed.keys()


def test_where_anyone_may_read_a_key_that_uploads_gets_what_another_organisations_does(lasting, rivals):
    keys = lasting.team.limited_key("photo_upload"), rivals.limited_key("photo_upload")
    for row in (
        each for each in TABLE if each.request.startswith("GET") and each.status_for("public") == 200
    ):
        own, others = (key.get(lasting.fill(row.request).split()[1]) for key in keys)
        assert (row.request, own.status_code, own.content) == (
            row.request,
            others.status_code,
            others.content,
        )
