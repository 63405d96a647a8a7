"""Where AWS is stricter or less steady than the sandbox."""

import pytest
from botocore.exceptions import ConnectionClosedError

from safelight.foundation import aws, invoking
from safelight_cli.sandbox.serving import HttpResponse
from tests.support.pictures import picture
from tests.support.team import Team, ok


def throttled():
    return HttpResponse(429, {"x-amzn-ErrorType": "TooManyRequestsException"}, b"{}")


def closed():
    raise ConnectionClosedError(endpoint_url="lambda")


@pytest.fixture
def first_invocation(sandbox, monkeypatch):
    def meets(trouble):
        call, troubles = sandbox.emulator.call, [trouble]
        monkeypatch.setattr(invoking, "_PAUSES", (0, 0))
        monkeypatch.setattr(
            sandbox.emulator,
            "call",
            lambda request: (
                troubles.pop()() if troubles and "/invocations" in request.target else call(request)
            ),
        )

    return meets


@pytest.mark.parametrize("trouble", [throttled, closed])
def test_a_create_rides_out_a_throttle_or_a_dropped_connection(team, first_invocation, trouble):
    first_invocation(trouble)

    ok(team.key.post(f"/v1/organisations/{team.id}/images", files={"image": ("a.jpg", picture())}), 201)


@pytest.mark.parametrize(("trouble", "status"), [(throttled, 201), (closed, 503)])
@pytest.mark.usefixtures("without_cdn")
def test_a_forwarded_post_is_repeated_only_if_it_cannot_have_run(team, first_invocation, trouble, status):
    first_invocation(trouble)

    ok(team.key.post(f"/v1/organisations/{team.id}/tags/", json={"name": "Rafting"}), status)


@pytest.mark.parametrize("method", ["GET", "HEAD"])
def test_a_download_is_signed_for_the_method_that_asks(team, method):
    group = team.key.new_group()
    photo = team.key.upload(group)
    signed_for, events = [], aws.s3().meta.events

    def note(request, **_):
        signed_for.append(request.method)

    events.register("before-sign.s3.GetObject", note)
    statuses = [
        team.key.request(method, path).status_code for path in (photo["Original"], "/api" + photo["Small"])
    ]
    events.unregister("before-sign.s3.GetObject", note)

    assert (statuses, signed_for) == ([302, 302], [method, method])


def test_a_day_that_a_time_zone_skipped_is_empty_and_asks_for_no_backward_range(
    operator, sandbox, monkeypatch
):
    key, bodies, call = Team(operator, "Samoa", timezone="Pacific/Apia").key, [], sandbox.emulator.call
    monkeypatch.setattr(
        sandbox.emulator, "call", lambda request: bodies.append(request.body) or call(request)
    )

    assert ok(key.get("/v1/Group?when=2011-12-30")) == {"Groups": []}
    assert not any(b"BETWEEN" in body for body in bodies)


def test_an_article_that_would_outgrow_its_row_is_refused(team):
    article = {"title": "Long", "body": "<a>" * 6000 + "\x01" * 32_000}

    refusal = ok(team.key.post(f"/v1/organisations/{team.id}/articles", json=article), 400)

    assert "limit of 300 KB" in refusal["error"]["message"]
