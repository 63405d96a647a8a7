"""The studio's photo views say only what is so, and lose nothing without a word."""

import pytest
from playwright.sync_api import expect

from safelight_cli.sandbox import queues
from tests.pages.studio import (
    SELECTION,
    answer,
    choose,
    control,
    is_sound,
    look_again,
    select,
    shot,
    shows,
    visit,
)
from tests.pages.studio_photos import album_of, names_in, open_details, photo_of, small_shoot
from tests.support import roll
from tests.support.records import plant_photo
from tests.support.team import ok


@pytest.fixture
def shoot(team):
    return small_shoot(team)


def test_end_sends_a_photo_to_the_end_of_a_gallery_that_is_not_all_read(desktop, team):
    photos = [{"id": str(plant_photo(team, team.admin, filename=f"{n}.jpg").id)} for n in range(130)]
    album = roll.new_album(team.admin, *photos)
    desktop.expect_fault("status of 404")  # They have no files.
    desktop.sign_in(team.admin)
    desktop.page.goto(f"/studio#/galleries/{album['id']}")
    control(desktop, "Move", "0").focus()
    with desktop.page.expect_response(lambda response: response.request.method == "PUT"):
        desktop.press("End")
    expect(control(desktop, "Move", "0")).to_be_focused()
    assert names_in(team.admin, album)[-2:] == ["129", "0"]


def test_a_caption_that_failed_is_never_called_saved(desktop, team, shoot):
    desktop.expect_fault("status of 400")
    desktop.sign_in(team.admin, shoot.group)
    open_details(desktop, "1")
    refusal = {"status": 400, "json": {"detail": "Not now"}}
    desktop.page.route("**/v2/photos/*", lambda route: route.fulfill(**refusal), times=1)
    desktop.field("Caption").fill("First dance")
    desktop.field("Credit").fill("Lumen")
    with desktop.page.expect_response(lambda response: "Lumen" in (response.request.post_data or "")):
        desktop.press("Tab")
    desktop.sees("Not saved: Caption")
    expect(desktop.field("Caption")).to_have_value("First dance")
    is_sound(desktop)

    desktop.button("Try again").click()
    expect(desktop.page.locator("#details [role=status]")).to_have_text("Saved")
    assert (photo_of(shoot, 1)["caption"], photo_of(shoot, 1)["credit"]) == ("First dance", "Lumen")
    roll.patch(team.key, shoot.photos[0], location="Porto")
    look_again(desktop)
    expect(desktop.field("Place")).to_have_value("Porto")


def test_the_librarys_count_is_of_what_it_shows_after_a_jump(desktop, team):
    for name, month in (("weir", "08"), ("weir2", "08"), ("bridge", "07")):
        plant_photo(team, filename=f"{name}.jpg", taken_at=f"2026-{month}-02T10:00:00", is_described=True)
    desktop.expect_fault("status of 404")
    desktop.sign_in(team.admin)
    visit(desktop, "Library")
    desktop.page.get_by_role("searchbox").fill("weir")
    desktop.sees("2 photos found")
    desktop.field("Jump to a month").select_option("July 2026")
    desktop.sees("No photos match up to July 2026")
    desktop.sees("0 photos found up to July 2026")


def test_hiding_a_sold_photo_asks_first_and_its_tile_takes_the_new_paths(desktop, team, shoot):
    shoot.issue_pass(shoot.photos[:2])
    desktop.sign_in(team.admin, shoot.group)
    open_details(desktop, "2")
    desktop.field("Seen by").select_option("private")
    desktop.sees("This photo has been sold. A buyer can’t see or download it")
    desktop.button("Cancel").click()
    expect(desktop.field("Seen by")).to_have_value("organisation")
    desktop.button("Close").click()

    before = photo_of(shoot, 1)["urls"]["500"]
    select(desktop, "1", "3")
    choose(desktop, SELECTION, "Hide")
    desktop.sees("1 of these has been sold")
    answer(desktop, "Hide", check=True)
    desktop.sees("2 photos hidden")
    queues.drain()
    look_again(desktop)

    after = photo_of(shoot, 1)["urls"]["500"]
    expect(control(desktop, "View", "1").locator("img")).to_have_attribute("src", after)
    assert (after != before, photo_of(shoot, 2)["visibility"]) == (True, "organisation")
    desktop.button("Share").click()
    desktop.sees("They won’t see 2 of its 3 photos")


@pytest.mark.parametrize(("answered", "kept"), [("tidying", 3), ("misfiled", 2)])
def test_moving_a_photo_out_of_a_sold_group_asks_whether_it_was_misfiled(
    desktop, team, public, shoot, answered, kept
):
    buyer = {"Authorization": f"Bearer {shoot.issue_pass()['Pass']}"}
    desktop.sign_in(team.admin, shoot.group)
    select(desktop, "2")
    choose(desktop, SELECTION, "Move or copy to a group")
    answer(desktop, "Continue", {"Find a group, or name a new one": "Other"})
    desktop.field("Were they in the wrong group?").select_option(answered)
    answer(desktop, "Move", check=True)
    shows(desktop, "1", "3")
    assert len(ok(public.get(f"/v1/Group/{shoot.group['GroupId']}/Photo", headers=buyer))["Photos"]) == kept


def test_an_empty_caption_for_many_asks_first_and_can_be_undone(desktop, team, shoot):
    for photo, caption in zip(shoot.photos, ("Vows", "Cake"), strict=False):
        roll.patch(team.admin, photo, caption=caption)
    desktop.sign_in(team.admin, shoot.group)
    select(desktop, "1", "2", "3")
    choose(desktop, SELECTION, "Caption")
    answer(desktop, "Save")
    desktop.sees("Remove the captions of 2 photos?")
    answer(desktop, "Remove captions")
    desktop.button("Undo").click()
    desktop.sees("3 photos as before")
    assert [photo_of(shoot, number)["caption"] for number in (1, 2, 3)] == ["Vows", "Cake", None]


def test_a_gallery_keeps_its_order_through_adding_again_and_through_undo(desktop, team, shoot, workers):
    album = album_of(shoot, 1, 2)
    desktop.sign_in(team.admin, shoot.group)
    for noun, name in (("gallery", album["name"]), ("collection", "Best")):
        for names, news in ((["1", "2"], "2 photos"), (["1", "3"], "1 photo was in it already")):
            select(desktop, *names)
            choose(desktop, SELECTION, f"Add to a {noun}")
            answer(desktop, "Add", {f"Find a {noun}, or name a new one": name})
            desktop.sees(news)
            expect(desktop.page.get_by_role("region", name="Selected photos")).to_be_hidden()
    select(desktop, "2")
    desktop.button("Delete").click()
    desktop.button("Undo").click()
    desktop.sees("1 photo restored")

    assert names_in(team.admin, album) == ["1", "2", "3"]
    visit(desktop, "Collections")
    desktop.page.get_by_role("link", name="Best").click()
    shows(desktop, "1", "2", "3")


def test_sharing_a_gallery_says_how_few_of_its_photos_strangers_see(desktop, team, shoot):
    own = team.member.upload(team.member.new_group(), shot("R6", "2026-08-01T09:00", 9), "own.jpg")
    gallery = ok(team.member.post(f"/v1/users/{team.member.id}/galleries", json={"name": "Mix"}))["gallery"]
    added = [str(each["id"]) for each in (own, *shoot.photos[:2])]
    ok(team.member.post(f"/v2/albums/{gallery['id']}/photos", json={"add": added}))
    desktop.sign_in(team.member)
    desktop.page.goto(f"/studio#/galleries/{gallery['id']}")
    desktop.button("Share").click()
    desktop.sees("They will see 1 of its 3 photos")


def test_the_trash_says_what_a_group_comes_back_with_and_what_a_photo_loses_alone(desktop, team, shoot):
    ok(team.admin.delete(f"/v1/Group/{shoot.group['GroupId']}"))
    queues.drain()
    desktop.sign_in(team.admin)
    visit(desktop, "Trash")
    desktop.sees("comes back with 3 photos")
    select(desktop, "1")
    desktop.page.get_by_role("region", name="Selected photos").get_by_role("button", name="Restore").click()
    desktop.sees("“Wedding” is deleted")
    answer(desktop, "Restore to the library", check=True)
    desktop.sees("comes back with 2 photos")
    desktop.button("Empty the trash").click()
    answer(desktop, "Delete for good")
    desktop.sees("has no photos to bring back")
    desktop.button("Restore Wedding").click()
    desktop.sees("Group restored. It has no photos to bring back")


def test_a_clock_is_corrected_by_the_clocks_of_the_place_and_only_once(desktop, team, shoot):
    roll.patch(team.admin, shoot.photos[0], taken_at="2026-06-06T14:00:00+02:00", camera="R6")
    desktop.sign_in(team.admin, shoot.group)
    choose(desktop, "More for this group", "Cameras’ clocks")
    desktop.sees("(UTC+02:00)")
    expect(desktop.field("First photo taken")).to_have_value("2026-06-06T14:00")
    answer(desktop, "Save", {"First photo taken": "2026-06-06T15:00"}, check=True)
    queues.drain()

    open_details(desktop, "1")
    expect(desktop.field("Taken")).to_have_value("2026-06-06T15:00")
    desktop.sees("1 h later than the file says")
    desktop.field("Taken").fill("2026-06-06T16:30")
    desktop.press("Enter")
    desktop.sees("6 June 2026, 16:30")
    photo = photo_of(shoot, 1)
    assert (photo["taken_at"], photo["arrangement"]["clock_shift"]) == ("2026-06-06T15:30:00+02:00", 3600)


def test_a_moved_photo_keeps_its_correction_until_all_are_given_one(desktop, team, shoot):
    other = team.admin.new_group()
    late = team.admin.upload(other, shot("R6", "2026-06-06T18:00", 7), "late.jpg")
    roll.patch(team.admin, shoot.photos[0], taken_at="2026-06-06T14:00:00", camera="R6")
    ok(team.admin.put(f"/v1/Group/{other['GroupId']}/Camera", json={"Camera": "R6", "ShiftSeconds": 60}))
    ok(team.admin.put(f"/v1/Photo/{late['id']}", json={"GroupId": shoot.group["GroupId"]}))
    queues.drain()
    assert roll.get(team.admin, late)["arrangement"]["clock_shift"] == 60
    desktop.sign_in(team.admin, shoot.group)
    choose(desktop, "More for this group", "Cameras’ clocks")
    desktop.sees("The correction differs for 1 photo")

    desktop.field("Give them all this correction").check()
    answer(desktop, "Save", check=True)

    queues.drain()
    assert roll.get(team.admin, late)["arrangement"]["clock_shift"] == 0


def test_a_key_that_only_reads_is_offered_no_way_to_add(desktop, team, shoot):
    desktop.page.goto("/studio")
    desktop.field("Token or API key").fill(team.limited_key("library_read").secret)
    desktop.press("Enter")
    expect(desktop.page.locator(".card")).to_have_count(1)
    expect(desktop.page.locator("#view .title button")).to_have_count(0)
    desktop.page.locator(".card a").click()
    shows(desktop, "1", "2", "3")
    expect(desktop.button("Choose a folder")).to_have_count(0)
