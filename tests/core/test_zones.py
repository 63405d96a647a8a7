"""Time zones come from the pinned `tzdata`, however old the machine's own files are."""

import os
import subprocess
import sys
from importlib.resources import files

import pytest

_ASK = """
from datetime import datetime
from zoneinfo import ZoneInfo
for name in ("America/Vancouver", "Only/Here"):
    print(datetime(2026, 6, 20, tzinfo=ZoneInfo(name)).strftime("%z"))
"""


@pytest.fixture
def offsets_after(tmp_path):
    """On a machine whose file for Vancouver is wrong, and which has a zone of its own."""
    for name in ("America/Vancouver", "Only/Here"):
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_bytes((files("tzdata") / "zoneinfo/UTC").read_bytes())

    def offsets_after(statement):
        environment = os.environ | {"PYTHONTZPATH": str(tmp_path)}
        return subprocess.check_output(
            [sys.executable, "-c", statement + _ASK], env=environment, text=True
        ).split()

    return offsets_after


def test_python_alone_believes_the_machine(offsets_after):
    assert offsets_after("") == ["+0000", "+0000"]


@pytest.mark.parametrize("module", ["safelight", "safelight_functions.delivery.handler", "safelight_cli"])
def test_the_pinned_zones_come_first_and_a_name_that_they_lack_still_opens(sandbox, offsets_after, module):
    assert offsets_after(f"import {module}") == ["-0700", "+0000"]
