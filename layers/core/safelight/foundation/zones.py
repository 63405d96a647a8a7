"""Where `zoneinfo` finds the rules of time zones."""

import zoneinfo
from pathlib import Path

import tzdata  # type: ignore[import-untyped]


def prefer_pinned_zones() -> None:
    """Python reads the machine's files first, which can be years older than the `tzdata` that we pin.

    They stay on the path after ours, as an organisation may have been given a name that only they have.
    """
    pinned = str(Path(tzdata.__file__).absolute().with_name("zoneinfo"))
    zoneinfo.reset_tzpath([pinned, *(folder for folder in zoneinfo.TZPATH if folder != pinned)])
    zoneinfo.ZoneInfo.clear_cache()
