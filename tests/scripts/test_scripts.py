"""The browser code's unit tests, and the list of scripts that are spared its checks."""

import subprocess
from pathlib import Path

import pytest

from tests.scripts.type_check import EXEMPT, ROOT


@pytest.mark.parametrize("path", sorted(Path(__file__).parent.glob("*.test.mjs")), ids=lambda path: path.name)
def test_a_scripts_unit_tests_pass(path):
    # The scripts are modules, which Node 20 needs to be told to look for.
    done = subprocess.run(["node", "--experimental-detect-module", path], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_a_deleted_script_leaves_the_exempt_list():
    assert [path for path in EXEMPT if not (ROOT / path).is_file()] == []
