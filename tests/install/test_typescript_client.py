"""The manual's TypeScript client, built from the served OpenAPI document, as the manual says."""

import hashlib
import json
import os
import shutil
import subprocess
import threading

import pytest

from safelight_cli.sandbox import queues
from tests.install.environments import CHECKOUT, run
from tests.support.pictures import SHARED_PHOTOS
from tests.support.roll import listed, new_album, new_picture, patch
from tests.support.team import ok

PHOTOS, BEFORE_THE_KILL = 120, 60


@pytest.fixture(scope="module")
def program(tmp_path_factory, public):
    folder = tmp_path_factory.mktemp("client") / "camera-roll"
    shutil.copytree(CHECKOUT / "examples/camera-roll", folder, ignore=shutil.ignore_patterns("node_modules"))
    (folder / "openapi.json").write_bytes(public.download("/openapi.json"))
    run("npm", "install", "--no-audit", "--no-fund", cwd=folder)
    run("npm", "run", "build", cwd=folder)
    return folder / "build/roll.js"


@pytest.fixture
def camera_roll(tmp_path):
    folder = tmp_path / "DCIM"
    (folder / "100 Kamera é").mkdir(parents=True)
    for number in range(PHOTOS):
        (folder / f"100 Kamera é/IMG_{number:04d}.JPG").write_bytes(new_picture())
    shutil.copy(folder / "100 Kamera é/IMG_0000.JPG", folder / "IMG_0000 copy.JPG")
    for real in SHARED_PHOTOS.glob("bench/12mp.jpg"):
        shutil.copy(real, folder)
    (folder / "notes.txt").write_text("No photo")
    return folder


def test_it_backs_up_a_folder_is_killed_halfway_resumes_and_syncs(
    program, sandbox, team, camera_roll, tmp_path, monkeypatch
):
    user, state = team.user, tmp_path / "roll.json"
    options = {
        "env": os.environ | {"SAFELIGHT_URL": sandbox.url, "SAFELIGHT_TOKEN": user.secret, "NO_PROXY": "*"}
    }
    command = ["node", program, camera_roll, state]
    hashes = {hashlib.sha256(each.read_bytes()).hexdigest() for each in camera_roll.rglob("*.*")}
    puts, halfway, killed, call = [], threading.Event(), threading.Event(), sandbox.emulator.call

    def stalling(request):
        if request.method == "PUT" and "/queued/" in request.target:
            if len(puts) == BEFORE_THE_KILL and not killed.is_set():
                halfway.set()
                killed.wait()
                raise ConnectionResetError
            puts.append(request.target.partition("?")[0])
        return call(request)

    def said():
        lines = subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout
        queues.drain()
        return lines.splitlines()

    monkeypatch.setattr(sandbox.emulator, "call", stalling)
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, **options) as process:
        assert halfway.wait(120)
        process.kill()
    killed.set()
    queues.drain()
    assert not state.exists()

    assert sum(line.startswith("sent") for line in said()) == len(hashes) - BEFORE_THE_KILL
    first, second, *_ = listed(user, state="ready")
    patch(user, first, caption="From the tablet")
    ok(user.delete(f"/v2/photos/{second['id']}"), 204)
    album = new_album(user, first)
    refusal, summary = said()

    assert len(puts) == len(set(puts)) == len(hashes)
    assert refusal.startswith(f"refused {camera_roll / 'notes.txt'}")
    assert summary == f"in step: {len(hashes)} photos, 1 albums"
    copy = json.loads(state.read_text())
    truth = [*listed(user), *listed(user, state="trashed")]
    assert {each["sha256"] for each in truth} == hashes
    assert {each: photo["revision"] for each, photo in copy["photos"].items()} == {
        each["id"]: each["revision"] for each in truth
    }
    assert list(copy["albums"]) == [album["id"]]
    assert listed(team.member) == []
