"""A parameter is honoured or refused wherever it is sent, and however it is spelt."""

import json
import re
from dataclasses import replace
from types import SimpleNamespace
from typing import Annotated, get_args
from urllib.parse import urlencode

import pytest
from pydantic import BaseModel, RootModel, model_validator

from safelight.web import Api, Incoming, Router, Who
from safelight.web.plain import PLAIN
from safelight.web.wire import plain
from safelight_cli.openapi.document import http_apis
from tests.access.scene import Scene
from tests.support.team import ok

# `/v2` takes each name only in its own place and spelling.
ROUTES = [(api, route) for api in http_apis() if not api.dialect.manners for route in api.routes]


def names_of(model):
    is_object = model and not issubclass(model, RootModel)
    return [field.alias or name for name, field in model.model_fields.items()] if is_object else []


def call(api, method, path, query, body):
    event = {
        "rawPath": path,
        "rawQueryString": urlencode(query),
        "body": json.dumps(body),
        "requestContext": {"http": {"method": method, "sourceIp": "127.0.0.1"}, "domainName": "localhost"},
    }
    return api(event, SimpleNamespace(aws_request_id="1"))


class Eavesdropper:
    """Stands in for a route's work, and notes which fields reach each of its models."""

    def __init__(self, api, route):
        self.route, self.heard = route, {}

        def answer(query=None, body=None):
            pass

        kinds = answer.__annotations__
        if route.query_model:
            marks = get_args(route.answer.__annotations__["query"])[1]
            kinds["query"] = Annotated[self._listening(route.query_model, "query"), marks]
        if route.body_model:
            kinds["body"] = self._listening(route.body_model, "body")
        router = Router()
        router.routes.append(replace(route, rule="/", answer=answer, who=Who.LINK_HOLDER))
        self.api = Api("any", api.dialect, router)

    def _listening(self, model, place):
        heard = self.heard

        class Listening(model):
            @model_validator(mode="before")
            @classmethod
            def _note(cls, given):
                heard[place] = {plain(name): value for name, value in given.items()}
                raise ValueError("heard")

        return Listening

    def send(self, query, body):
        self.heard.clear()
        call(self.api, self.route.method, "/", query, body)


def spellings(name):
    snake = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name).lower()
    return {name, snake, snake.upper(), re.sub(r"\B_", "-", snake)}


def test_every_field_of_every_route_reaches_its_model_from_the_query_and_from_the_body():
    lost, tried = [], 0
    for api, route in ROUTES:
        in_body, in_query = names_of(route.body_model), names_of(route.query_model)
        assert len({*map(plain, in_body)}) == len(in_body), "Two fields differ only in spelling"
        listener = Eavesdropper(api, route)
        for place, names in (("body", {*in_body} - {*in_query}), ("query", {*in_query} - {*in_body})):
            for name in names:
                for spelling in spellings(name):
                    misplaced = {spelling: "7"}
                    listener.send(*((misplaced, {}) if place == "body" else ({}, misplaced)))
                    tried += 1
                    if listener.heard.get(place, {}).get(plain(name)) not in ("7", ["7"]):
                        lost.append((route.method, route.rule, spelling))

    assert lost == []
    assert tried > 1000


def models_in(annotation):
    for argument in get_args(annotation):
        yield from models_in(argument)
    if not get_args(annotation) and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
        for field in annotation.model_fields.values():
            yield from models_in(field.annotation)


def test_every_model_at_every_depth_reads_its_names_in_the_shared_way():
    roots = {model for _, route in ROUTES for model in (route.body_model, route.query_model) if model}
    models = {model for root in roots for model in models_in(root)}

    assert models > roots
    assert [model for model in models if not issubclass(model, Incoming | RootModel)] == []


def test_every_route_that_moves_money_refuses_a_name_that_it_lacks(team):
    requests = [(route.method, re.sub(r"<\w+>", "1", route.rule)) for _, route in ROUTES if route.moves_money]

    assert requests
    for request in requests:
        for place in ("params", "json"):
            assert "Tip" in ok(team.key.request(*request, **{place: {"Tip": "1"}}), 400)["Error"], request


def test_a_route_that_moves_money_refuses_a_name_deep_in_its_body():
    class Line(Incoming):
        cents: int = 0

    class Bill(Incoming):
        lines: list[Line]

    router = Router()

    @router.post("/pay", Who.LINK_HOLDER, moves_money=True)
    @router.post("/quote", Who.LINK_HOLDER)
    def total(body: Bill) -> int:
        return sum(line.cents for line in body.lines)

    def status_at(path):
        return call(Api("any", PLAIN, router), "POST", path, {}, {"lines": [{"cent": 5}]})["statusCode"]

    assert (status_at("/pay"), status_at("/quote")) == (400, 200)


@pytest.fixture
def passes(team):
    return f"/v1/Group/{team.key.new_group()['GroupId']}/Pass"


def test_a_pass_covers_only_the_photos_that_its_query_names(team):
    group = team.key.new_group()
    bought, _ = (team.key.upload(group)["PhotoId"] for _ in range(2))
    passes = f"/v1/Group/{group['GroupId']}/Pass"

    for query in (f"PhotoIds={bought}", f"photo_ids[]={bought}"):
        ok(team.key.post(f"{passes}?{query}"), 201)

    assert [each["PhotoIds"] for each in ok(team.key.get(passes))["Passes"]] == [[bought], [bought]]


def test_a_route_that_moves_money_passes_nothing_over(team, passes):
    for name, query, options in [
        ("PhotoIds", "PhotoIds=", {}),
        ("Photos", "Photos=1", {}),
        ("Photos", "Photos=", {}),
        ("Photos", "", {"json": {"Photos": None}}),
        ("PhotoIds", "", {"files": {"PhotoIds": ("ids.txt", b"1")}}),
        ("Name", "Name=Kim", {"json": {"name": "Sam"}}),
        ("Name", "", {"json": {"Name": "Kim", "name": "Sam"}}),
    ]:
        refusal = ok(team.key.post(f"{passes}?{query}", **options), 400)["Error"]
        assert name.lower() in refusal.lower()

    assert ok(team.key.get(passes))["Passes"] == []


def test_a_blank_in_the_query_clears_what_a_blank_in_the_body_would(team):
    path = f"/v1/Group/{team.key.new_group(Pin='4711')['GroupId']}"

    ok(team.key.put(f"{path}?Pin=&listed=1", json={"Listed": True}))

    assert not ok(team.key.get(path))["HasPin"]


def test_what_cannot_be_honoured_is_refused_by_name(team):
    scene = Scene(team)
    for name, request_line, options in [
        ("PhotoIds", "DELETE /v1/Group/{group}?PhotoIds=1", {}),
        ("PhotoIds", "DELETE /v1/Group/{group}", {"json": {"PhotoIds": [1]}}),
        ("PhotoId", "DELETE /v1/Group/{group}?PhotoId=1", {}),
        ("ids", "DELETE /v1/Group/{group}", {"json": [1]}),
        ("dry_run", "DELETE /v1/images/{photo}?dry_run=1", {}),
        ("remove", "DELETE /v1/users/{member}/galleries/{gallery}", {"json": {"remove": {"photos": [1]}}}),
        ("deleteChildrenOrMove", "DELETE /gallery/categories/{category}?deleteChildrenOrMove=5", {}),
        ("PricingId", "PUT /v1/Group/{group}", {"json": {"PricingId": "special"}}),
        ("Banner", "POST /v1/Brand?Banner=a.jpg", {"json": {"Name": "Second"}}),
        ("Logo", "POST /v1/Brand?Name=Second", {"files": {"Logo": ("logo.png", b"PNG")}}),
        ("objects", "POST /collection/push/1?objects=1", {"json": []}),
        ("ids", "GET /gallery/images?ids=1", {}),
        ("ids", "GET /gallery/albums?ids[]=1", {}),
        ("search", "GET /v1/organisations/{organisation}/articles?search=weir", {}),
        ("start", "GET /v1/organisations/{organisation}/articles?start=2020-01-01&end=2020-01-02", {}),
    ]:
        response = team.key.request(*scene.fill(request_line).split(), **options)
        assert (response.status_code, name in response.text) == (400, True), (request_line, response.text)


def test_what_was_read_can_be_sent_with_its_delete(team):
    scene = Scene(team)
    for path in (
        *("/v1/users/{member}/galleries/{gallery}", "/gallery/albums/{album}", "/collection/{collection}"),
        *("/v1/images/{photo}", "/v1/Group/{group}"),
    ):
        url = scene.fill(path)
        answer = team.key.delete(f"{url}?_=1700000000", json=ok(team.key.get(url)))
        assert answer.is_success, answer.text


def test_a_list_in_the_query_may_be_numbered_as_php_does(team):
    wanted, _ = sorted([team.member.id, team.admin.id]), team.colleague

    page = ok(team.key.get(f"/core/members?ids[0]={wanted[0]}&ids[1]={wanted[1]}"))

    assert sorted(member["id"] for member in page["results"]) == wanted
