"""A camera's JPEG is too large for Lambda, so the edge must say so."""

import json

import pytest

from safelight.foundation.declaration import deployed
from safelight.foundation.limits import LONGEST_BODY
from safelight_cli.sandbox.edge import is_for_the_relay, refuse_large_image
from safelight_cli.sandbox.serving import HttpRequest
from safelight_infra.edge import viewer_request_code
from tests.infra.edge import at_the_edge, viewer_event
from tests.support.pictures import picture
from tests.support.team import ok

HAIL, INVISION = "/api/v1/organisations/1/images", "/api/gallery/images"
CASES = [
    ("POST", HAIL, LONGEST_BODY + 1, 413),
    ("POST", "/v1/organisations/1/images/", 50_000_000, 413),
    ("POST", INVISION, LONGEST_BODY + 1, 400),
    ("POST", "/api/index.php", LONGEST_BODY + 1, 400),
    ("POST", HAIL, LONGEST_BODY, None),
    ("POST", HAIL, None, None),
    ("GET", HAIL, LONGEST_BODY + 1, None),
    ("POST", "/v1/Group", LONGEST_BODY + 1, None),
]


@pytest.mark.parametrize("size", [LONGEST_BODY - 1000, 5_600_000])
def test_each_api_refuses_in_its_own_shape_on_both_sides_of_the_edges_limit(team, size):
    image = {"image": ("a.jpg", picture().ljust(size, b"\0"))}
    category = ok(team.key.post("/gallery/categories", json={"name": "Rivers"}), 201)["id"]
    fields = {"category": category, "author": 0, "caption": "Weir", "filename": "a.jpg"}

    hail = ok(team.key.post(f"/api/v1/organisations/{team.id}/images", files=image), 413)
    invision = ok(team.key.post(INVISION, data=fields, files=image), 400)

    assert "/v1/uploads" in hail["error"]["message"]
    assert (invision["errorCode"], invision["errorMessage"]) == ("1G316/E", "IMAGE_TOO_BIG")
    assert "/v1/uploads" in invision["errorDescription"]
    assert "largePosts" in hail["error"]["message"]
    assert "largePosts" in invision["errorDescription"]


@pytest.mark.parametrize("large_posts", [False, True])
def test_the_edge_function_and_the_sandbox_agree(deploy, large_posts):
    deploy(None, large_posts=large_posts)

    def headers(length):
        return {"host": "photos.example"} | ({"content-length": str(length)} if length else {})

    events = [viewer_event(method, path, headers(length)) for method, path, length, _ in CASES]
    at_edge = at_the_edge(viewer_request_code(deployed()), events)

    for (method, path, length, status), answer in zip(CASES, at_edge, strict=True):
        request = HttpRequest(method, path, headers(length))
        twin, is_relayed = refuse_large_image(request), large_posts and bool(status or not length)
        assert answer.get("statusCode") == (twin and twin.status) == (None if large_posts else status)
        assert (answer.get("origin") == "relay") == is_for_the_relay(request) == is_relayed
        assert not twin or json.loads(answer["body"]["data"]) == json.loads(twin.body)
