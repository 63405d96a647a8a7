"""The studio's photo views stay current, say only what is so, and lose nothing without a word."""

import pytest
from playwright.sync_api import expect

from safelight_cli.sandbox import queues
from tests.pages.seasons import Wedding, upload_models
from tests.pages.shoots import Shoot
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
from tests.support import roll
from tests.support.records import plant_photo
from tests.support.team import ok


@pytest.fixture
def shoot(team):
    return Shoot(team, "Wedding", 3, filename="{}.jpg")


def photo_of(shoot, number):
    return roll.get(shoot.staff, shoot.photos[number - 1])


def album_of(shoot, *numbers):
    return roll.new_album(shoot.staff, *(photo_of(shoot, number) for number in numbers))


def names_in(client, album):
    return [photo["filename"][:-4] for photo in roll.listed(client, f"/v2/albums/{album['id']}/photos")]


def open_details(tab, name):
    control(tab, "View", name).click()
    expect(tab.field("Caption")).to_be_visible()


def test_each_photo_view_shows_what_a_colleague_changes(desktop, team, shoot):
    album = album_of(shoot, 1, 2, 3)
    collection = ok(
        shoot.staff.post("/v1/collection", json={"collection": {"displayname": {"en-US": "Best"}}})
    )
    collection = collection["collection"]["_id"]
    first, second, _ = (f"/v2/photos/{photo['id']}" for photo in shoot.photos)
    desktop.sign_in(team.admin)

    def after(change, *names):
        assert change.status_code < 300
        look_again(desktop)
        shows(desktop, *names)

    ok(team.key.put(f"/v1/Group/{shoot.group['GroupId']}", json={"Name": "Renamed"}))
    look_again(desktop)
    desktop.page.get_by_role("link", name="Renamed").click()
    shows(desktop, "1", "2", "3")
    after(team.key.delete(second), "1", "3")
    desktop.sees("2\u00a0photos")
    visit(desktop, "Trash")
    shows(desktop, "2")
    after(team.key.delete(first), "2", "1")
    visit(desktop, "Library")
    shows(desktop, "3")
    after(team.key.post(f"{first}/restore"), "3", "1")
    desktop.sees("2 photos")
    desktop.page.goto(f"/studio#/galleries/{album['id']}")
    shows(desktop, "1", "3")
    ends = {"add": [str(shoot.photos[0]["id"])], "after": str(shoot.photos[2]["id"])}
    after(team.key.post(f"/v2/albums/{album['id']}/photos", json=ends), "3", "1")
    desktop.page.goto(f"/studio#/collections/{collection}")
    desktop.sees("No photos here yet")
    after(team.admin.post(f"/v1/collection/push/{collection}", json={"objects": ends["add"]}), "1")
    desktop.expect_fault("status of 40")
    ok(team.admin.delete(f"/v1/collection/{collection}"))
    look_again(desktop)
    desktop.sees("This collection has been deleted")


def test_a_view_says_when_it_is_offline_and_catches_up_afterwards(tab, team, shoot):
    tab.expect_fault("ERR_INTERNET_DISCONNECTED")
    tab.sign_in(team.admin, shoot.group)
    shows(tab, "1", "2", "3")
    tab.page.context.set_offline(True)
    tab.sees("Offline. What you see may be out of date")
    is_sound(tab)
    ok(team.key.delete(f"/v2/photos/{shoot.photos[0]['id']}"), 204)
    tab.page.context.set_offline(False)
    shows(tab, "2", "3")
    expect(tab.page.locator("#offline")).to_be_empty()


def test_a_search_that_was_typed_offline_is_answered_afterwards(desktop, team, shoot):
    desktop.expect_fault("ERR_INTERNET_DISCONNECTED")
    desktop.sign_in(team.admin)
    visit(desktop, "Library")
    desktop.page.context.set_offline(True)
    desktop.page.get_by_role("searchbox").fill("2")
    desktop.sees("The server could not be reached")
    desktop.page.context.set_offline(False)
    shows(desktop, "2")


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


def test_emptying_the_trash_spares_a_photo_that_a_colleague_has_just_restored(desktop, team, shoot):
    path = f"/v2/photos/{shoot.photos[0]['id']}"
    ok(team.admin.delete(path), 204)
    desktop.expect_fault("status of 412")
    desktop.sign_in(team.admin)
    visit(desktop, "Trash")
    desktop.button("Empty the trash").click()
    expect(desktop.button("Delete for good").last).to_be_visible()
    desktop.sees("Delete 1 photo for good?")
    ok(team.key.post(f"{path}/restore"))
    answer(desktop, "Delete for good")
    desktop.sees("1 photo left unchanged")
    assert photo_of(shoot, 1)["state"] == "ready"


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


def test_held_uploads_are_pointed_out_and_approved(desktop, team):
    ok(team.admin.patch("/v2/organisation", json={"hold_uploads": True}))
    desktop.sign_in(team.admin)
    visit(desktop, "Library")
    photo = roll.back_up(team.member, filename="new.jpg", visibility="organisation")
    look_again(desktop)
    desktop.button("Review held uploads").click()
    expect(desktop.page.locator(".tile", has_text="Held")).to_have_count(1)
    select(desktop, "new")
    desktop.button("Approve").click()
    desktop.sees("No photos match")
    expect(desktop.button("Review held uploads")).to_be_hidden()
    assert roll.get(team.colleague, photo)["moderation"] == "approved"


def test_photos_that_go_above_the_screen_do_not_move_what_is_on_it(desktop, team):
    wedding = Wedding(team.admin, upload_models(team.admin), 100)
    desktop.sign_in(team.admin, wedding.group)
    desktop.button("Portraits").click()
    tile = control(desktop, "View", "No. 41")
    before = tile.bounding_box()["y"]

    ok(
        team.key.post(
            "/v2/photos/batch", json={"items": [{"id": id, "delete": True} for id in wedding.ids[:20]]}
        )
    )
    look_again(desktop)

    desktop.sees("80\u00a0photos")
    assert tile.bounding_box()["y"] == pytest.approx(before, abs=40)


def test_a_groups_settings_leave_alone_what_a_colleague_changed_while_they_were_open(desktop, team, shoot):
    path = f"/v1/Group/{shoot.group['GroupId']}"
    desktop.sign_in(team.admin, shoot.group)
    desktop.button("Settings").click()
    expect(desktop.field("Name")).to_be_visible()
    ok(team.key.put(path, json={"Pin": "4711", "Listed": True}))
    look_again(desktop)
    expect(desktop.page.locator("#view .chip").first).to_have_text("PIN")

    answer(desktop, "Save", {"Name": "Renamed"})

    saved = ok(team.key.get(path))
    assert (saved["Name"], saved["HasPin"], saved["Listed"]) == ("Renamed", True, True)


def test_a_key_that_only_reads_is_offered_no_way_to_add(desktop, team, shoot):
    desktop.page.goto("/studio")
    desktop.field("Token or API key").fill(team.limited_key("library_read").secret)
    desktop.press("Enter")
    expect(desktop.page.locator(".card")).to_have_count(1)
    expect(desktop.page.locator("#view .title button")).to_have_count(0)
    desktop.page.locator(".card a").click()
    shows(desktop, "1", "2", "3")
    expect(desktop.button("Choose a folder")).to_have_count(0)
