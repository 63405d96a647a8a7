"""Powertools' resolver: it matches the route, validates, calls it and serialises the answer."""

import json
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, NoReturn
from urllib.parse import quote

from aws_lambda_powertools.event_handler import APIGatewayHttpResolver, Response
from aws_lambda_powertools.event_handler.api_gateway import ResponseBuilder
from aws_lambda_powertools.event_handler.middlewares import BaseMiddlewareHandler
from aws_lambda_powertools.event_handler.middlewares.openapi_validation import (
    OpenAPIRequestValidationMiddleware,
    OpenAPIResponseValidationMiddleware,
)
from aws_lambda_powertools.event_handler.openapi.exceptions import RequestValidationError
from aws_lambda_powertools.utilities.data_classes import APIGatewayProxyEventV2
from aws_lambda_powertools.utilities.typing import LambdaContext

from safelight.foundation.errors import Invalid, NotFound, Refusal
from safelight.web.request import Request
from safelight.web.router import Route
from safelight.web.wire import spelled_for

Answer = dict[str, Any]

_FAULTS_SHOWN = 3
_PLAINER = {"model_type": "Input should be an object", "extra_forbidden": "there is no such field"}
# Named here, as `enable_validation` would validate before our middlewares had asked who is calling.
_VALIDATION = OpenAPIRequestValidationMiddleware()  # type: ignore[no-untyped-call]
_ANSWERING = OpenAPIResponseValidationMiddleware(has_response_validation_error=True)


class Event(APIGatewayProxyEventV2):
    """The gateway's event, with its path, query and body as we read them from a vendor's spelling."""

    def __init__(self, data: Mapping[str, Any], request: Request, context: LambdaContext) -> None:
        super().__init__(dict(data))
        self.request, self.context = request, context
        self.route: Route | None = None
        self.decoded_body = "{}"

    @property
    def http_method(self) -> str:
        return "GET" if self.request.method == "HEAD" else self.request.method

    @property
    def path(self) -> str:
        """Powertools' patterns match only some characters, so a route gets the others percent-encoded."""
        return quote(self.request.path, safe="/%-._~()'!*:@,;=+&$", errors="replace")

    @property
    def query_string_parameters(self) -> dict[str, str]:
        model = self.route and self.route.query_model
        return spelled_for(model, self.request.query) if model else {}

    @cached_property
    def json_body(self) -> Any:
        body, image = json.loads(self.decoded_body or "null"), self.request.long_image
        if image and isinstance(body, dict):
            return {name: image.text if value == image.stand_in else value for name, value in body.items()}
        return body

    @property
    def headers(self) -> dict[str, str]:
        return {**self.request.headers, "content-type": "application/json"}  # As `decoded_body` always is.


class Resolver(APIGatewayHttpResolver):
    current_event: Event

    def add(
        self, route: Route, *middlewares: "BaseMiddlewareHandler[Resolver]", answering: Any = None
    ) -> None:
        pattern = route.rule.replace(".", r"\.")
        chain: list[Any] = [*middlewares, _VALIDATION, answering or _ANSWERING]
        self.route(pattern, route.method, status_code=route.status, middlewares=chain)(route.answer)

    def answer(self, event: Event) -> Answer:
        self.current_event = event  # Powertools keeps one for the whole process. This one is ours alone.
        return self.resolve(event.raw_event, event.context)


def answer_of(response: Response[Any], event: Event) -> Answer:
    return ResponseBuilder[Event](response).build(event)


def response_of(answer: Answer) -> Response[str]:
    response = Response(answer["statusCode"], body=answer.get("body"), headers=answer.get("headers"))
    response.base64_encoded = answer.get("isBase64Encoded", False)
    return response


def refusal_for(error: RequestValidationError) -> Refusal:
    faults: Iterable[Mapping[str, Any]] = error.errors()
    messages = []
    for fault in faults:
        place, *names = fault["loc"]
        if place == "path":
            return NotFound("Not found")
        field = ".".join(map(str, names[1:] if names[:1] == ["query"] else names))[:200]
        message = _PLAINER.get(fault["type"], fault["msg"])
        messages.append(f"{field or f'The {place}'}: {message.removeprefix('Value error, ')}")
    return Invalid("; ".join(messages[:_FAULTS_SHOWN]))


class Resolvers:
    """Calls one route with a body that is read already. The first release offers this name."""

    def resolve(
        self, route: Route, request: Request, body: str, event: Mapping[str, Any], context: LambdaContext
    ) -> Answer:
        def refuse(error: RequestValidationError) -> NoReturn:
            raise refusal_for(error) from None

        resolver, read = Resolver(), Event(event, request, context)
        read.route, read.decoded_body = route, body
        resolver.add(route)
        resolver.exception_handler(RequestValidationError)(refuse)
        return resolver.answer(read)
