"""Runs each page's `sh` blocks as one script, as a reader would paste them."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from safelight.foundation import aws
from tests.docs.pages import ROOT, name_of, shell_examples
from tests.infra.templates import SOURCE_BUCKET
from tests.support import roll
from tests.support.pictures import picture

MOBILE = ROOT / "docs/mobile.md"
GUIDES = [ROOT / "docs/groups.md", ROOT / "docs/upload.md"]
# The folder's README starts a sandbox of its own, in test_first_call.py.
API_PAGES = sorted(page for page in (ROOT / "docs/apis").glob("*.md") if page.name != "README.md")
MISSING = [tool for tool in ("bash", "curl", "jq") if not shutil.which(tool)]
TWO_PARTS_BYTES = 6_000_000

pytestmark = pytest.mark.skipif(bool(MISSING), reason=f"the examples need {' and '.join(MISSING)}")

# A failure in a loop's condition or inside an argument would get past `set -e`, so it ends the script itself.
STRICTLY = """
set -euo pipefail
curl() {
  command curl --fail --show-error --noproxy '*' "$@" || { echo "Failed: curl $*" >&2; kill $$; exit 1; }
}
"""


@pytest.fixture
def run(sandbox, workers, team, tmp_path):
    variables = {"URL": sandbox.url, "ORG": str(team.id), "KEY": team.key.secret, "TOKEN": team.admin.secret}
    variables["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"

    def run_script(script, photo):
        (tmp_path / "photo.jpg").write_bytes(photo)
        command = ["bash", "-c", STRICTLY + script]
        options = {"cwd": tmp_path, "env": os.environ | variables, "timeout": 120}
        return subprocess.run(
            command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, **options
        )

    return run_script


@pytest.mark.parametrize("page", [MOBILE, *GUIDES, *API_PAGES], ids=name_of)
def test_the_examples_run_without_an_http_error(page, run):
    examples = shell_examples(page)
    assert examples
    done = run("\n".join(examples), picture().ljust(TWO_PARTS_BYTES if page == MOBILE else 0, b"\0"))
    assert (done.returncode, done.stderr) == (0, "")


def test_the_example_of_an_import_runs(sandbox, team, request):
    sandbox.ingest_from({team.id: [f"{SOURCE_BUCKET}/2019"]})
    aws.s3().put_object(Bucket=SOURCE_BUCKET, Key="2019/a.jpg", Body=picture())

    done = request.getfixturevalue("run")("\n".join(shell_examples(ROOT / "docs/imports.md")), b"")

    assert (done.returncode, done.stderr, len(roll.listed(team.key))) == (0, "", 1)


def test_an_http_error_fails_even_where_the_shell_would_ignore_it(run):
    done = run('echo "$(curl -s $URL/v1/me | jq .id)"', picture())
    assert done.returncode != 0
    assert "401" in done.stderr


def test_a_shops_call_issues_a_pass_for_the_photos_that_were_handed_over(run, team):
    group = team.admin.new_group()
    photo = team.admin.upload(group, picture(), "a.jpg")
    (example,) = shell_examples(ROOT / "docs/pages.md")

    done = run(f"GROUP={group['GroupId']} PHOTOS={photo['id']}\n{example}", b"")

    (issued,) = team.admin.get(f"/v1/Group/{group['GroupId']}/Pass").json()["Passes"]
    assert (done.returncode, issued["PhotoIds"]) == (0, [photo["PhotoId"]])
