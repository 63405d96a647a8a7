"""CloudFront and the HTTP API: turns requests into payload 2.0 events, within AWS's limits."""

import base64
import json
import os
import re
import secrets
import time
from functools import cache
from typing import Any
from urllib.parse import parse_qsl, unquote

from safelight.foundation.declaration import CORS_REQUEST_HEADERS, Function, Layout, deployed, pattern_of

from . import edge, lambdas, media
from .emulator import Emulator
from .environment import ACCOUNT
from .quotas import Throttled
from .relay import Relay
from .serving import HttpRequest, HttpResponse

# Tells `safelight export` and `import` where this sandbox keeps its tables and buckets.
STORAGE_PATH = "/_sandbox/storage"

_TEXT_TYPES = ("text/", "application/json", "application/xml", "application/javascript")
_CORS = {
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Allow-Methods": "*",
    "Access-Control-Allow-Headers": ", ".join(CORS_REQUEST_HEADERS),
    "Access-Control-Expose-Headers": "*",
}
_CACHED_FILES = 200
_cache: dict[tuple[str, str], HttpResponse] = {}


def respond(
    request: HttpRequest, emulator: Emulator, cdn: bool = True, relay: Relay | None = None
) -> HttpResponse:
    path = request.target.partition("?")[0]
    if cdn and media.is_for_media(request):
        return media.serve_media(request, emulator, api=behind_the_cdn)
    if path == STORAGE_PATH:
        return HttpResponse(200, {"Content-Type": "text/plain"}, os.environ["AWS_ENDPOINT_URL"].encode())
    if not cdn:
        answer = _from_function(request, has_cdn=False)
    elif request.method == "GET" and path.startswith("/static/"):
        answer = _from_cache(request)
    elif relay and edge.is_for_the_relay(request):
        answer = relay.pass_on(edge.routed(request))
    else:
        answer = edge.refuse_large_image(request) or behind_the_cdn(edge.routed(request))
    return HttpResponse(
        answer.status, {**answer.headers, **(_CORS if "origin" in request.headers else {})}, answer.body
    )


def behind_the_cdn(request: HttpRequest) -> HttpResponse:
    return _from_function(request, has_cdn=True)


def event_for(request: HttpRequest) -> dict[str, Any]:
    raw_path, _, raw_query = request.target.partition("?")
    path, now = unquote(raw_path), time.time()
    event: dict[str, Any] = {
        "version": "2.0",
        "routeKey": "$default",
        "rawPath": path,
        "rawQueryString": raw_query,
        "headers": {**request.headers, "x-forwarded-proto": "http"},
        "requestContext": {
            "accountId": ACCOUNT,
            "apiId": "sandbox",
            "domainName": request.headers.get("host", "localhost"),
            "http": {
                "method": request.method,
                "path": path,
                "protocol": "HTTP/1.1",
                "sourceIp": request.peer,
            },
            "requestId": secrets.token_urlsafe(12),
            "stage": "$default",
            "timeEpoch": int(now * 1000),
        },
        "isBase64Encoded": False,
    }
    for name, value in parse_qsl(raw_query, keep_blank_values=True):
        query = event.setdefault("queryStringParameters", {})
        query[name] = f"{query[name]},{value}" if name in query else value
    return event | _body_of(request)


def _body_of(request: HttpRequest) -> dict[str, Any]:
    if not request.body:
        return {}
    if request.headers.get("content-type", "").startswith(_TEXT_TYPES):
        return {"body": request.body.decode(errors="replace")}  # An event is JSON, so other bytes are lost.
    return {"body": base64.b64encode(request.body).decode(), "isBase64Encoded": True}


def _from_cache(request: HttpRequest) -> HttpResponse:
    key = (request.target, request.headers.get("accept-encoding", ""))
    if key in _cache and "if-none-match" not in request.headers:
        return _cache[key]
    answer = behind_the_cdn(request)
    lasts = answer.status == 200 and "immutable" in answer.headers.get("Cache-Control", "")
    if lasts and len(_cache) < _CACHED_FILES:
        _cache[key] = answer
    return answer


@cache
def _routes(layout: Layout, has_cdn: bool) -> list[tuple[re.Pattern[str], Function]]:
    """The gateway prefers a path without a parameter."""
    routes = sorted(layout.gateway_routes(has_cdn).items(), key=lambda route: "{" in route[0])
    return [(re.compile(pattern_of([path])), function) for path, function in routes]


def _from_function(request: HttpRequest, has_cdn: bool) -> HttpResponse:
    event = event_for(request)
    if len(json.dumps(event, ensure_ascii=False).encode()) > lambdas.PAYLOAD_BYTES:
        return _gateway_error(413, "Request Entity Too Large")
    layout = deployed()
    owners = (
        function for pattern, function in _routes(layout, has_cdn) if pattern.fullmatch(event["rawPath"])
    )
    try:
        answer = lambdas.invoke(next(owners, layout.default), event)
    except Throttled:
        return _gateway_error(503, "Service Unavailable")
    except lambdas.FunctionError:
        return _gateway_error(500, "Internal Server Error")
    body = answer.get("body") or ""
    content = base64.b64decode(body) if answer.get("isBase64Encoded") else body.encode()
    return HttpResponse(answer["statusCode"], answer.get("headers", {}), content)


def _gateway_error(status: int, message: str) -> HttpResponse:
    return HttpResponse(
        status, {"Content-Type": "application/json"}, json.dumps({"message": message}).encode()
    )
