"""A folder that is dropped on a group which has its sections already."""

from tests.pages.studio import write
from tests.support.pictures import picture
from tests.support.team import ok
from tests.support.waiting import eventually


def test_a_late_subfolder_makes_its_section_but_the_groups_folder_a_card_and_loose_files_do_not(
    desktop, team, workers, tmp_path
):
    group = team.member.new_group(Name="Anna & Ben")
    path = f"/v1/Group/{group['GroupId']}"
    desktop.sign_in(team.member, group)

    def sections_after(dropped, files, count):
        write(tmp_path, {name: picture(seed=seed) for name, seed in files.items()})
        desktop.drop([tmp_path / dropped], on=desktop.page.locator("#dropzone"))
        eventually(lambda: desktop.page.evaluate("true") and ok(team.member.get(path))["Count"] == count)
        return {each["Name"]: each["Count"] for each in ok(team.member.get(f"{path}/Section"))["Sections"]}

    assert sections_after("Export", {"Export/a.jpg": 1, "Export/b.jpg": 2}, 2) == {}
    ok(team.member.post(f"{path}/Section", json={"Name": "Vows"}))
    assert sections_after("Speeches", {"Speeches/c.jpg": 3}, 3) == {"Vows": 0, "Speeches": 1}
    assert sections_after("Export", {"Export/d.jpg": 4}, 4) == {"Vows": 0, "Speeches": 1}
    assert sections_after("vows", {"vows/Z8/e.jpg": 5, "vows/R5/f.jpg": 6}, 6) == {"Vows": 2, "Speeches": 1}
    card = {"EOS_DIGITAL/DCIM/100CANON/g.jpg": 7, "EOS_DIGITAL/DCIM/101CANON/h.jpg": 8}
    assert sections_after("EOS_DIGITAL", card, 8) == {"Vows": 2, "Speeches": 1}
    assert sections_after("i.jpg", {"i.jpg": 9}, 9) == {"Vows": 2, "Speeches": 1}
