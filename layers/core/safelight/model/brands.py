import hashlib
import re
from dataclasses import field
from enum import StrEnum

from safelight.foundation.declaration import Queue
from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job
from safelight.foundation.storage import Record
from safelight.model.prices import Prices

# Thaana, the scripts of India and South-East Asia, Tibetan and Ethiopic.
_ONCE_LEFT_OUT = re.compile("[\u0780-\u07bf\u0900-\u109f\u1200-\u139f\u1780-\u17ff]")


class Placement(StrEnum):
    TILED = "tiled"
    CENTRE = "centre"
    TOP_LEFT = "top-left"
    TOP_RIGHT = "top-right"
    BOTTOM_LEFT = "bottom-left"
    BOTTOM_RIGHT = "bottom-right"


@immutable(kw_only=True)
class Brand(Record):
    id: str
    organisation_id: int
    name: str
    created_at: float
    vanity_url: str = ""
    checkout_url: str = ""
    opacity: float = 0.5
    placement: Placement = Placement.TILED
    logo_sha256: str | None = None
    prices: Prices | None = None

    page_name: str = ""
    """Its page is at `/b/` and this. Empty if it has none."""
    page_logo_sha256: str | None = None
    """The pages' logo is not the watermark's, a clean copy of which would help to take the mark off."""
    colour: str = ""
    contact_url: str = ""
    details: dict[str, str] = field(default_factory=dict, hash=False)
    """Texts that a client keeps with the brand. Nothing here reads them."""

    @property
    def page_path(self) -> str | None:
        return f"/b/{self.page_name}" if self.page_name else None

    @property
    def page_logo_path(self) -> str | None:
        return self.page_logo_sha256 and f"/b/{self.id}/logo/{self.page_logo_sha256[:16]}.png"

    @property
    def was_once_left_out(self) -> bool:
        """Photos that the first releases marked lack some of its name, or read PREVIEW."""
        return not self.logo_sha256 and bool(_ONCE_LEFT_OUT.search(self.name))

    @property
    def mark(self) -> str:
        """Changes exactly when the watermark looks different."""
        name = f"{self.name}\0shaped" if self.was_once_left_out else self.name
        look = (self.logo_sha256 or name, self.opacity, str(self.placement))
        return hashlib.sha256(repr(look).encode()).hexdigest()[:16]


@immutable(kw_only=True)
class Logo(Record):
    brand_id: str
    base64: str


@immutable
class PrepareLogo(Job):
    """Checks and shrinks a logo, and answers with the result in base64."""

    queue = Queue.RENDER
    base64: str


@immutable
class PreviewMark(Job):
    """Answers with a JPEG in base64: the watermark on a sample picture."""

    queue = Queue.RENDER
    text: str
    logo_base64: str | None
    opacity: float
    placement: Placement
