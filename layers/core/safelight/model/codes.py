"""Prepaid codes: sold with a trip, and spent on its photos."""

import re
import secrets
import unicodedata
from enum import StrEnum, auto

from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Record

# Crockford's base 32, which has no two characters that look alike. Sixteen of them are 80 bits.
_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_LENGTH = 16
_LOOKALIKES = str.maketrans("OIL", "011")


class CodeState(StrEnum):
    AVAILABLE = auto()
    USED = auto()
    ARCHIVED = auto()


@immutable(kw_only=True)
class Code(Record):
    text: str
    organisation_id: int
    photo_count: int | None
    """None pays for any number of one group's photos."""
    group_id: str = ""
    group_token: str = ""
    is_locked: bool = False
    """It pays for photos of one group only: of `group_id`, if it has one."""
    state: CodeState = CodeState.AVAILABLE
    order_id: str = ""
    changed_at: float

    def is_good_for(self, group_id: str) -> bool:
        return not self.is_locked or self.group_id in ("", group_id)


def new_code() -> str:
    return _in_fours("".join(secrets.choice(_ALPHABET) for _ in range(_LENGTH)))


def parse_code(typed: str) -> str | None:
    """A code as it is printed, however it was typed. None if the text can't be one."""
    letters = re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", typed)).upper().translate(_LOOKALIKES)
    return _in_fours(letters) if len(letters) == _LENGTH and set(letters) <= set(_ALPHABET) else None


def _in_fours(letters: str) -> str:
    return "-".join(letters[start : start + 4] for start in range(0, _LENGTH, 4))
