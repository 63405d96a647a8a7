"""Every path reaches its function: at once through the CDN, and one way or another without it."""

import re

import pytest

from safelight.foundation.declaration import PARTS, WHOLE, Layout
from safelight_cli.openapi.document import http_apis
from safelight_cli.sandbox import edge, lambdas
from safelight_cli.sandbox.serving import HttpRequest
from safelight_infra.edge import viewer_request_code
from tests.infra.edge import at_the_edge, viewer_event
from tests.vendors.test_unknown_routes import SHAPES

USER = "/v1/users/<user_id>"
SIGNED = {"authorization": 'OAuth oauth_token="t"'}


def routes():
    """Each function's name, with a method and a path for each of its routes."""
    found = ((api.name, route.method, route.rule) for api in http_apis() for route in api.routes)
    # Only its signature brings a request for a user to `galleries`.
    return [
        (*each[:2], re.sub(r"<\w+>", "1", each[2])) for each in found if each != ("galleries", "GET", USER)
    ]


def spellings(path):
    return [path, f"/api{path}", f"{path}/", f"/api{path}/"] if path != "/" else [path]


@pytest.fixture
def invoked(sandbox, monkeypatch):
    names, invoke = [], lambdas.invoke
    monkeypatch.setattr(
        lambdas, "invoke", lambda function, event: names.append(function.name) or invoke(function, event)
    )
    return names


def test_the_edge_sends_each_spelling_of_each_route_to_its_own_function():
    cases = [(name, spelled) for name, _, path in routes() for spelled in spellings(path)]

    sent_on = at_the_edge(viewer_request_code(WHOLE), [viewer_event("GET", path) for _, path in cases])

    assert [
        (request["uri"].split("/")[2], path) for request, (_, path) in zip(sent_on, cases, strict=True)
    ] == cases


@pytest.mark.parametrize("parts", [None, "hail", "picthrive,pages,500px", "none"])
def test_the_edge_and_its_twin_in_the_sandbox_agree(deploy, parts):
    paths = [*(path for _, _, path in routes()), *(path for paths in SHAPES.values() for path in paths)]
    asked = [HttpRequest("GET", spelled, {}) for path in paths for spelled in spellings(path)]
    asked += [
        HttpRequest("GET", f"/v1/users/7{query}", headers)
        for query in ("", "?consumer_key=k", "?consumer_key=", "?oauth_token=t")
        for headers in ({}, SIGNED, {"authorization": "Bearer t"})
    ]
    deploy(parts)

    events = [viewer_event(each.method, each.target, each.headers) for each in asked]
    sent_on = at_the_edge(viewer_request_code(Layout.checked(parts)), events)

    assert [each["uri"] for each in sent_on] == [edge.routed(each).target.partition("?")[0] for each in asked]


@pytest.mark.parametrize(
    ("path", "headers", "function"),
    [
        ("/api/v1/me/", {}, "accounts"),
        ("/api/gallery/images/", {}, "community"),
        ("/v1/users/show?id=1", {}, "galleries"),
        ("/v1/users/1", SIGNED, "galleries"),
        ("/api/forums/topics", {}, "community"),
    ],
)
def test_through_the_cdn_a_request_takes_one_invocation(public, invoked, path, headers, function):
    public.get(path, headers=headers)

    assert invoked == [function]


@pytest.mark.slow
def test_without_the_cdn_each_spelling_of_each_route_gets_the_same_answer(
    sandbox, public, invoked, monkeypatch
):
    def answers():
        for name, method, path in routes():
            for spelled in spellings(path):
                invoked.clear()
                yield spelled, public.request(method, spelled).status_code, name in invoked

    through_the_cdn = list(answers())
    monkeypatch.setattr(sandbox, "cdn", False)

    assert list(answers()) == through_the_cdn
    assert all(has_reached for *_, has_reached in through_the_cdn)


@pytest.mark.parametrize("has_cdn", [True, False], ids=["cdn", "no cdn"])
@pytest.mark.parametrize("part", PARTS.values(), ids=PARTS)
def test_a_part_that_is_off_answers_only_that_it_is_off(sandbox, team, deploy, monkeypatch, part, has_cdn):
    key, left = team.key, [name for name, each in PARTS.items() if part.name not in (name, *each.needs)]
    own = [
        (method, path)
        for name, method, path in routes()
        if Layout(set(PARTS) - {part.name}).off_part_at(path)
    ]
    monkeypatch.setattr(sandbox, "cdn", has_cdn)
    deploy(left)

    answers = [key.request(method, path) for method, path in own]

    assert {(answer.status_code, f"the part `{part.name}`" in answer.text) for answer in answers} == {
        (404, True)
    }
    assert len(own) >= sum(name in (each.name for each in part.functions) for name, _, _ in routes())
