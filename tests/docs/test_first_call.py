"""Follows the first page on the APIs from nothing: its own sandbox, and no variable set beforehand."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from tests.docs.pages import ROOT, shell_examples
from tests.docs.test_examples import STRICTLY, pytestmark  # noqa: F401
from tests.support.pictures import picture
from tests.support.waiting import eventually


@pytest.mark.slow
def test_a_photo_is_uploaded_and_read_back_through_three_other_apis(tmp_path):
    serve, *calls = shell_examples(ROOT / "docs/apis/README.md")
    (tmp_path / ".venv").symlink_to(Path(sys.executable).parents[1])
    (tmp_path / "photo.jpg").write_bytes(picture())
    serving = ["bash", "-c", f"exec {serve.strip()} --port 0"]

    with subprocess.Popen(serving, cwd=tmp_path, stdout=subprocess.DEVNULL) as sandbox:
        try:
            eventually(lambda: (tmp_path / "sandbox.json").exists() or sandbox.poll() is not None)
            options = {"cwd": tmp_path, "env": {"PATH": os.environ["PATH"]}, "timeout": 120}
            done = subprocess.run(
                ["bash", "-c", "\n".join([STRICTLY, *calls])], capture_output=True, text=True, **options
            )
        finally:
            sandbox.terminate()

    assert (done.returncode, done.stderr, done.stdout) == (0, "", '"Rapids"\n' * 3)
    with Image.open(tmp_path / "small.jpg") as small:
        assert small.format == "JPEG"
