"""A subfolder that is sent to its group after the rest. The studio's scripts are held to the same cases."""

import json
from pathlib import Path

import pytest

from safelight_cli.uploading import Client, folder, upload_folder
from safelight_cli.uploading.contents import contents_of
from safelight_cli.uploading.late_folders import is_own_folder, late_section
from tests.support.folders import write
from tests.support.pictures import picture
from tests.support.team import ok

TABLE = json.loads((Path(__file__).parents[1] / "scripts/late_folders.json").read_text())


@pytest.mark.parametrize("case", TABLE["cases"], ids=lambda case: "/".join(case["folders"]))
def test_a_late_folder_is_a_section_unless_it_is_the_groups_own_or_a_card(case):
    case = {"subfolders": [], "isOwn": False} | TABLE | case
    given = (case[name] for name in ("folders", "subfolders", "group", "sections"))
    assert late_section(*given, is_own=case["isOwn"]) == case["section"]


@pytest.mark.parametrize("case", TABLE["own"])
def test_a_groups_own_folder_is_known_by_its_files(case):
    photos = [{"Sha256": each, "SectionId": section} for each, section in case["sections"].items()]
    assert is_own_folder(case["files"], photos) is case["isOwn"]


@pytest.mark.parametrize(
    "names",
    [
        ["DCIM/100CANON/1.jpg", "DCIM/101CANON/2.jpg"],
        ["DCIM/10060620/1.jpg", "DCIM/10160621/2.jpg"],
        ["PRIVATE/M4ROOT/CLIP/1.mp4"],
    ],
)
def test_a_cards_folders_are_no_sections(tmp_path, names):
    found = contents_of(write(tmp_path / "Untitled", dict.fromkeys(names, b"x")))
    assert (found.sections, found.folders) == ({}, ("Untitled", "DCIM"))


def test_a_late_subfolder_makes_its_section_and_the_groups_own_folder_none(
    sandbox, team, workers, tmp_path, monkeypatch
):
    monkeypatch.setattr(folder, "_POLL_SECONDS", 0.05)
    group, root = team.member.new_group(Name="Anna & Ben")["GroupId"], tmp_path / "Export"

    def send(path, files, **options):
        write(path, {name: picture(seed=seed) for name, seed in files.items()})
        client = Client(sandbox.url, team.member.secret)
        upload_folder(client, path, group=group, name=None, parallel=2, **options)
        sections = ok(team.member.get(f"/v1/Group/{group}/Section"))["Sections"]
        return {each["Name"]: each["Count"] for each in sections}

    assert send(root, {"a.jpg": 1, "b.jpg": 2}) == {}
    ok(team.member.post(f"/v1/Group/{group}/Section", json={"Name": "Vows"}))
    assert send(tmp_path / "Speeches", {"c.jpg": 3}) == {"Vows": 0, "Speeches": 1}
    assert send(root, {"d.jpg": 4}) == {"Vows": 0, "Speeches": 1}
    assert send(tmp_path / "Cake", {"e.jpg": 5}, in_sections=False) == {"Vows": 0, "Speeches": 1}
