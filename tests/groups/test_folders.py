"""Which group a folder's photos go to."""

import pytest

from safelight.foundation import clock
from safelight.stores import folders
from tests.support.team import ok


def send(client, files, name="Morning run", **more):
    hashes = [f"{number:064x}" for number in files]
    found = ok(client.post("/v1/Group/Folder", json={"Name": name, "Sha256s": hashes, **more}))
    return found["Group"]["GroupId"], found["IsNew"]


@pytest.mark.slow
def test_the_same_folder_finds_its_group_on_any_day_though_it_has_grown_and_been_culled(team, later):
    group, is_new = send(team.member, range(100, 110))
    ok(team.key.put(f"/v1/Group/{group}", json={"Name": "Renamed", "WhenUnix": 1_000_000}))
    later(3 * clock.DAY)
    team.key.new_group(Name="Morning run")

    assert is_new
    assert send(team.colleague, [*range(100), *range(103, 500)]) == (group, False)


def test_another_folder_of_that_name_gets_its_own_group_and_is_told_of_the_first(team, later):
    first, _ = send(team.member, [0, 1, 2], name="Export")
    ok(team.key.put(f"/v1/Group/{first}", json={"WhenUnix": 1_000_000}))
    folder = {"Name": "Export", "Sha256s": [f"{number:064x}" for number in (0, 11, 12)]}

    second = ok(team.member.post("/v1/Group/Folder", json=folder))

    assert (second["IsNew"], second["Namesake"]["GroupId"]) == (True, first), "One file in common is too few"
    assert send(team.member, [0, 1, 2], name="Export") == (first, False)
    assert send(team.member, [0, 11, 12], name="Export") == (second["Group"]["GroupId"], False)
    later(clock.DAY)
    assert "Namesake" not in ok(team.member.post("/v1/Group/Folder", json=folder | {"Sha256s": ["f" * 64]}))


@pytest.mark.parametrize("day", [{}, {"When": "2026-06-20"}])
def test_a_group_that_waits_for_its_first_photo_is_not_another_folders(team, day):
    assert [send(team.member, [number], **day)[1] for number in (1, 2, 1)] == [True, True, False]


def test_a_group_that_was_filled_directly_is_found_by_its_photos_alone(team):
    group = team.key.new_group(Name="Morning run")["GroupId"]
    wanted = {"AddPhotos": 2, "FileNames": ["a.jpg", "b.jpg"], "Sha256s": [f"{n:064x}" for n in (1, 2)]}
    ok(team.key.post(f"/v1/Group/{group}/Photo", json=wanted))

    assert send(team.member, [8, 9])[1]
    assert send(team.member, [1, 2, 3]) == (group, False)


def test_two_folders_at_once_do_not_both_take_an_empty_group(team, monkeypatch):
    empty = team.key.new_group(Name="Morning run")["GroupId"]
    assert send(team.member, [1]) == (empty, False)
    unseen, named = [[]], folders.named
    monkeypatch.setattr(folders, "named", lambda *given: unseen.pop() if unseen else named(*given))

    assert send(team.colleague, [2])[1]


def test_an_empty_group_that_was_made_for_the_day_is_used(team):
    today, then = (
        team.key.new_group(Name="Morning run"),
        team.key.new_group(Name="Morning run", WhenUnix=90_000),
    )

    assert send(team.member, [1]) == (today["GroupId"], False)
    assert send(team.member, [2], When="1970-01-02") == (then["GroupId"], False)


def test_a_day_that_is_given_later_moves_the_group(team):
    group, _ = send(team.member, [1])

    assert send(team.member, [1], When="2026-06-20") == (group, False)
    assert ok(team.key.get("/v1/Group?When=2026-06-20"))["Groups"][0]["GroupId"] == group


def test_another_name_another_organisation_or_a_deleted_group_starts_afresh(team, rivals):
    group, _ = send(team.member, [1])

    assert send(team.member, [1], name="Best of")[1]
    assert send(rivals.key, [1])[1]
    ok(team.key.delete(f"/v1/Group/{group}"))
    assert send(team.member, [1])[1]


@pytest.mark.parametrize(
    "wrong", [{"Sha256s": []}, {"Name": " "}, {"When": "0001-01-01"}, {"When": "9999-12-31"}]
)
def test_bad_input_is_named(team, wrong):
    answer = team.key.post("/v1/Group/Folder", json={"Name": "Run", "Sha256s": ["0" * 64], **wrong})

    assert next(iter(wrong)) in ok(answer, 400)["Error"]
