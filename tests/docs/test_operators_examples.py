"""The commands for backups, upkeep and pictures, on the sandbox."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image
from typer.testing import CliRunner

from safelight.foundation.declaration import BASE_URL_VARIABLE, Secret
from safelight_cli import deployment
from safelight_cli.main import app
from safelight_cli.sandbox import queues
from tests.cli.deployments import Deployments, signing_secret
from tests.docs.pages import ROOT, shell_examples
from tests.support.pictures import picture
from tests.support.team import ok

pytestmark = pytest.mark.slow


def needs(*tools):
    missing = [tool for tool in ("bash", *tools) if not shutil.which(tool)]
    return pytest.mark.skipif(bool(missing), reason=f"the example needs {' and '.join(missing)}")


def example(page, containing):
    (block,) = [each for each in shell_examples(ROOT / "docs" / page) if containing in each]
    return block


@pytest.fixture
def shell(tmp_path):
    def run(script, **variables):
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        environment = os.environ | {"PATH": path, "no_proxy": "*"} | variables
        command = ["bash", "-euo", "pipefail", "-c", script]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture
def deployments(sandbox, public, tmp_path, monkeypatch):
    """The stack `prod`, and the sandbox at any URL, are both the tests' own sandbox."""
    outputs = [{"Description": BASE_URL_VARIABLE, "OutputValue": sandbox.url}]
    monkeypatch.setattr(deployment, "find_stack", {"prod": {"StackName": "prod", "Outputs": outputs}}.get)
    monkeypatch.setenv(BASE_URL_VARIABLE, sandbox.url)  # So that what the commands set is undone.
    monkeypatch.chdir(tmp_path)
    with Deployments(public, tmp_path, monkeypatch) as deployments:
        yield deployments


def safelight(line):
    name, *arguments = shlex.split(line, comments=True)
    result = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert (name, result.exit_code) == ("safelight", 0), result.output
    queues.drain()
    return result.output


@needs("jq")
def test_a_backup_is_made_read_and_restored_and_what_waits_is_decided(deployments, shell, tmp_path):
    team = deployments.init()
    photo = team.key.upload(team.key.new_group(), picture())
    ok(team.key.delete(f"/v1/Photo/{photo['PhotoId']}"))
    ok(deployments.operator.delete(f"/v1/organisations/{team.id}"), 202)
    export, update, restore = example("backup.md", "safelight export").splitlines()
    deciding = example("backup.md", "safelight waiting").replace("$ORG", str(team.id)).splitlines()

    safelight(export)
    safelight(update)
    key, _ = shell(example("backup.md", "jq ")).split("\t")
    deployments.begin_anew()
    safelight(restore)
    listed, called_off, going_ahead = map(safelight, deciding)

    assert (tmp_path / "backup" / key).read_bytes() == picture()
    assert "erasures:" in listed
    assert "trash:" in listed
    assert str(team.id) in called_off
    assert "1 photo" in going_ahead
    assert "erase_at" not in ok(team.key.get(f"/v1/organisations/{team.id}"))


@needs("aws", "openssl")
def test_the_signing_secret_is_rotated(deployments, shell):
    before = signing_secret()

    shell(example("operating.md", "put-secret-value"), SafelightSecretSigning=Secret.SIGNING.address)

    assert signing_secret() != before
    assert len(signing_secret()) == 64


@needs("aws")
def test_the_aws_cli_accepts_the_command_for_dead_letters(sandbox, shell):
    """No emulator moves messages. With this flag the CLI checks the arguments, and sends nothing."""
    command = f"{example('operating.md', 'start-message-move-task').strip()} --generate-cli-skeleton output"

    assert "TaskHandle" in shell(
        command, SafelightDeadLettersRender="arn:aws:sqs:us-east-1:123456789012:dead"
    )


@needs("curl")
def test_a_variant_and_a_full_size_jpeg_are_fetched(sandbox, workers, team, shell, tmp_path):
    photo = team.key.upload(team.key.new_group(), picture((1200, 900), format="PNG"))

    shell(
        example("variants.md", "curl"), URL=sandbox.url, RENDITION=photo["Medium"], ORIGINAL=photo["Original"]
    )

    with Image.open(tmp_path / "banner.webp") as banner, Image.open(tmp_path / "print.jpg") as full:
        assert (banner.format, banner.size) == ("WEBP", (640, 360))
        assert (full.format, full.size) == ("JPEG", (1200, 900))


@needs()
def test_local_files_are_rendered(shell, tmp_path):
    (tmp_path / "shoot").mkdir()
    (tmp_path / "shoot/a.jpg").write_bytes(picture())
    (tmp_path / "portrait.heic").write_bytes(picture(seed=1))  # The content decides, not the name.

    printed = shell(example("images.md", "safelight render"))

    assert len(printed.splitlines()) == 2
    assert len(list((tmp_path / "renditions").iterdir())) == 16
