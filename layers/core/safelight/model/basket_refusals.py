"""Why a basket is refused. Each has a `reason`, so that a page can say it in its own language."""

from collections.abc import Sequence

from safelight.foundation import ids
from safelight.foundation.errors import Conflict, Invalid, NotFound, Refusal


class PhotosGone(Invalid):
    """Deleted, hidden, moved or never there: a customer isn't told which."""

    reason = "photos_gone"

    def __init__(self, photo_ids: Sequence[int]) -> None:
        others = f", nor are {len(photo_ids) - 1:,} others" if len(photo_ids) > 1 else ""
        super().__init__(f"The photo {ids.as_uuid(photo_ids[0])} is not in this group{others}")
        self.photo_ids = photo_ids


class NothingOnSale(Invalid):
    reason = "nothing_on_sale"


class AllOwned(Conflict):
    reason = "all_owned"


class NoPrice(Invalid):
    reason = "no_price"


class WayClosed(Conflict):
    """The order can't be paid for in the way that was asked, or in any."""

    reason = "way_closed"


class CodeRefused(Refusal):
    """The basket may be fine without this code."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


class UnknownCode(CodeRefused, NotFound):
    reason = "code_unknown"


class UsedCode(CodeRefused, Conflict):
    reason = "code_used"


class UnfitCode(CodeRefused, Invalid):
    reason = "code_unfit"


class NeedlessCode(CodeRefused, Invalid):
    reason = "code_needless"
