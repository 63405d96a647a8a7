"""The code of the CDN's functions."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from safelight.foundation.declaration import ROUTED_PREFIX, Layout
from safelight.foundation.limits import LONGEST_BODY

VIEWER_REQUEST = Path(__file__).with_name("viewer_request.js")
MEDIA_REQUEST = Path(__file__).with_name("media_request.js")
RELAY_ORIGIN = "relay"


def viewer_request_code(layout: Layout) -> str:
    """The script, after the constants that it reads."""
    constants = {
        "ROUTED_PREFIX": json.dumps(ROUTED_PREFIX),
        "DESTINATIONS": _table((pattern, function.name) for pattern, function in layout.destinations),
        "OAUTH1_DESTINATIONS": _table(
            (pattern, function.name) for pattern, function in layout.oauth1_destinations
        ),
        "DEFAULT_FUNCTION": json.dumps(layout.default.name),
        "LONGEST_BODY": str(LONGEST_BODY),
        "IMAGE_POSTS": _table(
            (pattern, posts.status, posts.refusal) for pattern, posts in layout.image_posts
        ),
        "RELAY": json.dumps(RELAY_ORIGIN if layout.large_posts else None),
    }
    declared = "".join(f"const {name} = {value};\n" for name, value in constants.items())
    imports = "import cf from 'cloudfront';\n" if layout.large_posts else ""
    return imports + declared + VIEWER_REQUEST.read_text()


def _table(rows: Iterable[tuple[Any, ...]]) -> str:
    """Each row starts with a pattern."""
    spelled = (", ".join([_literal(pattern), *map(json.dumps, rest)]) for pattern, *rest in rows)
    return "[" + ", ".join(f"[{row}]" for row in spelled) + "]"


def _literal(pattern: str) -> str:
    escaped = pattern.replace("/", "\\/")
    return f"/^({escaped})$/"
