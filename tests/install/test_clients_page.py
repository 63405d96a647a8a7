"""Runs the examples of docs/clients.md. They install packages, so they are not in tests/docs."""

import os
import subprocess
import sys
from pathlib import Path

from tests.docs.pages import ROOT, examples, shell_examples
from tests.support.team import ok

PAGE = ROOT / "docs/clients.md"


def test_the_generated_client_makes_a_group(sandbox, team, public, tmp_path):
    (program,) = examples(PAGE, "python")
    script = "\n".join(["set -e", "{", *shell_examples(PAGE), "} >&2", 'python -c "$PROGRAM"'])
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | {
        "URL": sandbox.url,
        "KEY": team.key.secret,
        "PROGRAM": program,
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "PIP_CONSTRAINT": str(ROOT / "requirements/generator.txt"),
        "no_proxy": f"127.0.0.1,{os.environ.get('no_proxy', '')}",
    }

    done = subprocess.run(
        ["bash", "-c", script], cwd=tmp_path, env=variables, capture_output=True, text=True, timeout=1200
    )

    assert done.returncode == 0, done.stderr[-3000:]
    assert ok(public.get(f"/v1/Group/{done.stdout.strip()}"))["Name"] == "Morning run"
