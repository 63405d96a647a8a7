"""The photographer's page. It is the same for everyone, and does all its work through the public API."""

import json

from safelight.access.permissions import NEEDS, Permission
from safelight.foundation import limits
from safelight.foundation.declaration import deployed
from safelight.model import file_types, prices
from safelight.model.events import EventType
from safelight.web import Response, Router, Who

from .assets import head_tags
from .audit_sentences import SENTENCES
from .pages import fill, page

router = Router()

# What `studio/team/lists.js` reads.
_LISTS = json.dumps(
    {
        "permissions": [
            {"code": each.code, "allows": each.value, "needs": NEEDS[each].code if each in NEEDS else None}
            for each in Permission
        ],
        "events": list(EventType),
        "sentences": SENTENCES,
    }
)


@router.get("/studio", Who.LINK_HOLDER)
def get_studio_page() -> Response[str]:
    """Get the photographer's web page."""
    html = fill(
        "studio.html",
        assets=head_tags("studio"),
        upload_bytes=limits.UPLOAD_BYTES,
        clip_bytes=limits.CLIP_BYTES,
        takes_clips=deployed().has("video"),
        body_bytes=limits.BODY_BYTES,
        sections=limits.SECTIONS_IN_GROUP,
        endings=file_types.ENDINGS,
        raw_endings=file_types.RAW_ENDINGS,
        clip_endings=file_types.CLIP_ENDINGS,
        currencies=prices.DECIMALS,
        takes_imports=deployed().has("ingest"),
        lists=_LISTS,
    )
    return page(html)
