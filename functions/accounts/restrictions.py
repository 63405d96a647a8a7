"""Bodies in which any stray field may have been meant to restrict someone, and so is refused."""

from difflib import get_close_matches
from typing import Any

from pydantic import model_validator

from safelight.web import Incoming

_NEVER_IGNORED = (
    *("role", "active", "is_active", "expires", "permissions", "is_admin", "disabled", "enabled"),
    *("cap", "quota"),
)


class Strict(Incoming):
    """Refuses any field that it does not know."""

    @classmethod
    def is_refused(cls, unknown_name: str) -> bool:
        return True

    @model_validator(mode="before")
    @classmethod
    def _ignores_nothing(cls, given: Any) -> Any:
        names = (str(name).strip().lower() for name in given) if isinstance(given, dict) else ()
        for name in names:
            if name not in cls.model_fields and cls.is_refused(name):
                known = ", ".join(cls.model_fields)
                raise ValueError(f"there is no field {name[:40]!r}. There are: {known}")
        return given


class Wary(Strict):
    """Refuses only what resembles a restriction, as what was read may be sent back."""

    @classmethod
    def is_refused(cls, unknown_name: str) -> bool:
        return bool(get_close_matches(unknown_name[:40], _NEVER_IGNORED, cutoff=0.75))
