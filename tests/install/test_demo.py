"""`make demo` in a fresh clone, as a new user would run it."""

import os
import re
import signal
import subprocess
from itertools import takewhile

import httpx
import pytest

from tests.install.environments import PYTHON, run


@pytest.fixture(scope="module")
def clone(repository, tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    run("git", "clone", repository, ".", cwd=folder)
    return folder


@pytest.fixture(scope="module")
def printed(clone):
    """All that it says until it is serving."""
    with subprocess.Popen(
        ["make", "demo", "PORT=0", f"PYTHON={PYTHON}"],
        cwd=clone,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    ) as demo:
        try:
            yield "".join(takewhile(lambda line: not line.startswith("Serving until"), demo.stdout))
        finally:
            if demo.poll() is None:
                os.killpg(demo.pid, signal.SIGTERM)
            try:
                demo.wait(timeout=120)
            except subprocess.TimeoutExpired:
                os.killpg(demo.pid, signal.SIGKILL)
                raise


def test_it_serves_the_page_that_it_prints(printed):
    (page,) = re.findall(r"Customer's page +(\S+)", printed)
    assert httpx.get(page, trust_env=False).status_code == 200


def test_it_shows_progress_and_no_warning_of_ours(printed):
    assert "Collecting pillow" in printed
    # pip's own `WARNING:` lines are about the machine's package indexes.
    assert re.findall(r"\w+Warning: .*|\[notice\].*|DEPRECATION.*", printed) == []


@pytest.mark.usefixtures("printed")
def test_it_leaves_out_the_cdk_and_the_tools_for_development(clone):
    installed = run(clone / ".venv/bin/python", "-m", "pip", "freeze", cwd=clone)
    assert "pillow==" in installed
    assert not re.findall(r"^(?:aws-cdk-lib|pytest|mypy)==", installed, flags=re.MULTILINE)
