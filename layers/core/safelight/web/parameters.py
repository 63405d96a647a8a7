"""A parameter may come in the query or in the body. Each is put where its route's models look for it."""

import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Any
from urllib.parse import parse_qsl, urlencode

from safelight.foundation.errors import Invalid, Refusal
from safelight.web import bodies
from safelight.web.request import Request, read_query
from safelight.web.restrictions import refuse_if_restricting
from safelight.web.router import Route
from safelight.web.wire import plain, refuse_if_strict, takes

Event = Mapping[str, Any]


def gather(route: Route, request: Request, event: Event) -> str:
    """Completes the request's query and files, and returns the JSON for the body's model."""
    is_write = route.method in ("POST", "PUT")
    body = bodies.read(event, carries_image=route.carries_image) if is_write else _optional_body(event)
    request.files, request.body = body.files, bodies.sent_bytes(event) if is_write else b""
    request.long_image = body.long_image
    for name, file in body.files.items():
        if file.content and takes(route.body_model, name) and not (route.carries_image and name == "image"):
            raise Invalid(f"{name[:40]}: this must be sent as text, not as a file")
        refuse_if_strict(name)

    strays = [pair for pair in _pairs_in(request) if not takes(route.query_model, pair[0])]
    if route.body_model and not route.query_model and not strays:
        return body.json
    given = json.loads(body.json)
    fields = given if isinstance(given, dict) else {}
    _move_to_query(route, request, fields)
    if route.body_model and fields is given:
        return json.dumps(_joined(fields, strays), ensure_ascii=False)

    for name, value in [*strays, *fields.items()]:
        if takes(route.body_model, name.partition("[")[0]):
            raise Invalid(f"{name[:40]}: this goes in the body, which must then be an object")
        refuse_if_strict(name)
        if is_write:
            refuse_if_restricting(name, value)
    if given and fields is not given and not route.body_model:
        refuse_if_strict("The body")
    return body.json


def _optional_body(event: Event) -> bodies.Body:
    """A GET or a DELETE needs no body, so one that can't be read says nothing."""
    with suppress(Refusal):
        if event.get("body"):
            return bodies.read(event, carries_image=False)
    return bodies.Body()


def _pairs_in(request: Request) -> list[tuple[str, str]]:
    """Blank ones count, as they clear a text."""
    return parse_qsl(request.raw_query, keep_blank_values=True)


def _move_to_query(route: Route, request: Request, fields: dict[str, Any]) -> None:
    names = [name for name in fields if takes(route.query_model, name) and not takes(route.body_model, name)]
    moved = {name: fields.pop(name) for name in names}
    _refuse_disagreement(request.query, moved)
    add_to_query(request, [(name, _as_text(value)) for name, value in moved.items()])


def _joined(fields: dict[str, Any], strays: list[tuple[str, str]]) -> dict[str, Any]:
    """Unknown names join the body too, as its model may refuse them."""
    in_query = json.loads(bodies.read({"body": urlencode(strays)}, carries_image=False).json)
    _refuse_disagreement(in_query, fields)
    in_body = set(map(plain, fields))
    return {name: value for name, value in in_query.items() if plain(name) not in in_body} | fields


def _refuse_disagreement(query: Mapping[str, Any], body: Mapping[str, Any]) -> None:
    in_query = {plain(name): value for name, value in query.items()}
    for name, value in body.items():
        if plain(name) in in_query and not _agree(in_query[plain(name)], value):
            raise Invalid(f"{name[:40]}: the query and the body give different values")


def _agree(in_query: Any, in_body: Any) -> bool:
    if isinstance(in_body, bool):
        return str(in_query).lower() in (_as_text(in_body), str(int(in_body)))
    return _as_text(in_query) == _as_text(in_body)


def _as_text(value: Any) -> str:
    """As a query would spell it."""
    if isinstance(value, list):
        return ",".join(map(_as_text, value))
    return value if isinstance(value, str) else "" if value is None else json.dumps(value)


def form_of(event: Event, request: Request) -> list[tuple[str, str]]:
    """The body's fields, if it is a plain form."""
    if "x-www-form-urlencoded" not in request.headers.get("content-type", ""):
        return []
    return bodies.form_fields(event)


def add_to_query(request: Request, fields: list[tuple[str, str]]) -> None:
    fresh = [(name, value) for name, value in fields if name not in request.query]
    request.raw_query = "&".join(filter(None, (request.raw_query, urlencode(fresh))))
    request.query = read_query(request.raw_query)
