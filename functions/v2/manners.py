"""What every route here shares: nothing unknown is passed over, and answers have tags and can be thinned."""

import hashlib
import re
from collections import Counter
from typing import Any
from urllib.parse import parse_qsl

from aws_lambda_powertools.event_handler import Response
from aws_lambda_powertools.event_handler.middlewares import BaseMiddlewareHandler, NextMiddleware

from safelight.foundation.errors import Invalid
from safelight.web import Dialect, Route, bodies, request
from safelight.web.dialect import Manners
from safelight.web.resolving import Resolver

from .problems import Problem
from .wire import Answer

# A client's first request may well send these empty. Any other blank would widen what was asked for.
_MAY_BE_BLANK = ("cursor", "search")


class ExactReading(BaseMiddlewareHandler[Resolver]):
    def __init__(self, route: Route) -> None:
        self._route = route

    def handler(self, app: Resolver, next_middleware: NextMiddleware) -> Response[Any]:
        route, event = self._route, app.current_event
        body = bodies.read(event.raw_event, carries_image=False)
        if body.files:
            raise Invalid("The body must be JSON. A file goes to the URL that POST /v2/photos gives")
        if route.body_model is None and body.json != "{}":
            raise Invalid("This route takes no body")
        if "if-match" in event.request.headers and not route.conditional:
            raise Invalid("If-Match: this route does not take it. Nothing was changed")
        self._check_query(parse_qsl(event.request.raw_query, keep_blank_values=True))
        event.decoded_body = body.json
        return next_middleware(app)

    def _check_query(self, pairs: list[tuple[str, str]]) -> None:
        known = self._route.query_model.model_fields if self._route.query_model else {}
        counts = Counter(name for name, _ in pairs)
        for name, value in pairs:
            if name not in known:
                takes = f"This route takes {', '.join(known) or 'none'}"
                raise Invalid(f"{name[:40]}: there is no such parameter. {takes}")
            if counts[name] > 1 and name != "fields":
                raise Invalid(f"{name}: this is given twice")
            if not value.strip(", ") and name not in _MAY_BE_BLANK:
                raise Invalid(f"{name}: this is blank. Give a value, or leave it out")


class TaggedAnswering(BaseMiddlewareHandler[Resolver]):
    """A tag is `"<revision>.<hash>"`. Only the hash changes with the body's expiring links."""

    def __init__(self, route: Route) -> None:
        self._route = route

    def handler(self, app: Resolver, next_middleware: NextMiddleware) -> Response[Any]:
        response = next_middleware(app)
        answer, sent = response.body, app.current_event.request
        if not isinstance(answer, Answer):
            return Response(response.status_code, body="")
        wanted = (
            {name.strip() for name in sent.query["fields"].split(",")} if "fields" in sent.query else None
        )
        text = answer.model_dump_json(exclude=answer.left_out(wanted) if wanted else None)
        tag = f"{getattr(answer, 'revision', '')}.{hashlib.sha256(text.encode()).hexdigest()[:16]}".lstrip(
            "."
        )
        headers = {"ETag": f'"{tag}"'} if self._route.method == "GET" or "." in tag else {}
        if self._route.method == "GET" and {tag, "*"} & set(tags_in(sent.headers.get("if-none-match", ""))):
            return Response(304, body="", headers=headers)
        return Response(response.status_code, "application/json", text, headers)


def tags_in(header: str) -> list[str]:
    """Compression makes a tag weak and changes no revision, so `W/` does not count."""
    return re.findall(r'[^\s",]+', header.replace("W/", ""))


def revisions_in(header: str | None) -> frozenset[str] | None:
    """None if any will do."""
    if header is None or header.strip() == "*":
        return None
    return frozenset(tag.partition(".")[0] for tag in tags_in(header))


def if_match() -> frozenset[str] | None:
    return revisions_in(request().headers.get("if-match"))


DIALECT = Dialect(
    Problem, error_type="application/problem+json", manners=Manners(ExactReading, TaggedAnswering)
)
