"""The twin of `infra/viewer_request.js`."""

import json
import re
from dataclasses import replace

from safelight.foundation.declaration import ROUTED_PREFIX, ImagePosts, deployed
from safelight.foundation.limits import LONGEST_BODY
from safelight.web import Request
from safelight.web.oauth1 import is_oauth1
from safelight.web.request import read_query

from .serving import HttpRequest, HttpResponse


def routed(request: HttpRequest) -> HttpRequest:
    """With its function's name before its path."""
    path, mark, query = request.target.partition("?")
    asked = Request(request.method, path, request.headers, read_query(query), base_url="", source_ip="")
    function = deployed().destination(path, is_oauth1=is_oauth1(asked))
    target = f"{ROUTED_PREFIX}{function.name}{path.rstrip('/') or '/'}{mark}{query}"
    headers = {name: value for name, value in request.headers.items() if name != "x-relay"}
    return replace(request, target=target, headers=headers)


def refuse_large_image(request: HttpRequest) -> HttpResponse | None:
    """A photo that is too large for Lambda is refused in its API's own shape."""
    posts = _image_posts_at(request)
    if deployed().large_posts or not (posts and _is_large(request)):
        return None
    return HttpResponse(
        posts.status, {"Content-Type": "application/json"}, json.dumps(posts.refusal).encode()
    )


def is_for_the_relay(request: HttpRequest) -> bool:
    may_be_large = _is_large(request) or "content-length" not in request.headers
    return deployed().large_posts and may_be_large and _image_posts_at(request) is not None


def _image_posts_at(request: HttpRequest) -> ImagePosts | None:
    path = request.target.partition("?")[0].rstrip("/")
    declared = deployed().image_posts if request.method == "POST" else []
    return next((posts for pattern, posts in declared if re.fullmatch(pattern, path)), None)


def _is_large(request: HttpRequest) -> bool:
    return int(request.headers.get("content-length") or 0) > LONGEST_BODY
