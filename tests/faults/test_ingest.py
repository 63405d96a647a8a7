"""Whichever call of an import fails, each file comes once, and is counted once."""

from itertools import count

import pytest

from safelight.foundation import clock
from safelight_cli.sandbox import queues
from tests.faults.weather import OneFault, Storm
from tests.files.makers import xmp
from tests.support import roll
from tests.support.buckets import Import
from tests.support.team import ok


@pytest.fixture(autouse=True)
def drawn_in_this_process(monkeypatch):
    """A second delivery starts a process for each photo, which `tests/ingest` shows once."""
    monkeypatch.setattr("safelight_functions.render.darkroom.in_own_process", lambda _, work, *a: work(*a))


def fill(bucket, folder):
    bucket.put(f"{folder}/a.jpg")
    bucket.put(f"{folder}/a.xmp", xmp(dc_description="Weir"))
    bucket.put(f"{folder}/b.jpg", b"no picture")


def start(team, bucket, folder):
    body, once = {"source": bucket.url + folder, "albums": "folders"}, {"Idempotency-Key": folder}
    while (answer := team.key.post("/v2/imports", json=body, headers=once)).status_code == 503:
        pass
    return Import(bucket, team.key, ok(answer, 201))


def check(team, bucket, runs):
    photos, albums = bucket.photos(team.key), roll.listed(team.key, "/v2/albums")
    assert {name: (each["state"], each["caption"]) for name, each in photos.items()} == {
        f"{folder}/a.jpg": ("ready", "Weir") for folder in runs
    }
    assert sorted((each["name"], each["photo_count"]) for each in albums) == [
        (each, 1) for each in sorted(runs)
    ]
    assert len(roll.listed(team.key, "/v2/imports")) == len(runs)
    for folder, run in runs.items():
        assert (run["state"], run.counts("files", "added", "sidecars", "left_out")) == ("done", (3, 1, 1, 1))
        assert run.left_out() == {f"{folder}/b.jpg": "refused"}


@pytest.mark.parametrize("when", ["before", "after", "lost answer"])
def test_it_survives_the_failure_of_any_one_call(sandbox, audit, team, bucket, later, monkeypatch, when):
    fault = OneFault(sandbox.emulator.call, when)
    monkeypatch.setattr(sandbox.emulator, "call", fault)
    runs = {}

    for number in count():
        fill(bucket, folder := f"day-{number}")
        fault.arm(number)
        runs[folder] = start(team, bucket, folder)
        queues.drain()
        fault.disarm()
        if not fault.struck:
            break
    later(clock.HOUR)
    later(2 * clock.DAY)

    assert len(runs) > 10
    check(team, bucket, runs)
    audit.check()


def test_it_survives_throttles_and_conflicts_with_each_message_twice(
    sandbox, audit, team, bucket, later, monkeypatch
):
    monkeypatch.setattr(sandbox.emulator, "call", Storm(sandbox.emulator.call, seed=1))
    work_on = queues._work_on
    monkeypatch.setattr(queues, "_work_on", lambda queue, records, *rest: work_on(queue, records * 2, *rest))
    for folder in "abc":
        fill(bucket, folder)
    runs = {folder: start(team, bucket, folder) for folder in "abc"}

    queues.drain()
    monkeypatch.setattr(sandbox.emulator, "call", sandbox.emulator.call._call)
    later(clock.HOUR)

    check(team, bucket, runs)
