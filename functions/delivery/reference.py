"""The OpenAPI document, and the page that shows it."""

import json
from functools import cache
from pathlib import Path

from safelight.foundation.declaration import Layout, deployed
from safelight.web import Response, Router, Who
from safelight.web.openapi_subset import cut_down

from .assets import head_tags, static_url
from .pages import fill, page
from .reference_page import ReferencePage

router = Router()

_DOCUMENT = Path(__file__).parent / "static" / "openapi.json"


@router.get("/openapi.json", Who.LINK_HOLDER, documented=False)
def get_document() -> Response[str]:
    return Response(200, "application/json", _document(deployed()), {"Cache-Control": "public, max-age=300"})


@router.get("/docs", Who.LINK_HOLDER, documented=False)
def get_reference_page() -> Response[str]:
    drawn = _drawn(deployed())
    html = fill(
        "reference.html",
        icon=static_url("icon.svg"),
        assets=head_tags("reference"),
        version=drawn.version,
        introduction=drawn.introduction,
        credentials=drawn.credentials,
        refusals=drawn.refusals,
        contents=drawn.contents,
        apis=drawn.apis,
    )
    return page(html)


@cache
def _document(layout: Layout) -> str:
    whole = _DOCUMENT.read_text(encoding="utf-8")
    if not layout.off:
        return whole
    cut_down(document := json.loads(whole), layout)
    return json.dumps(document, indent=1, ensure_ascii=False)


@cache
def _drawn(layout: Layout) -> ReferencePage:
    return ReferencePage(json.loads(_document(layout)))
