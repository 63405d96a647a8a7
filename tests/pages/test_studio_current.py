"""The studio's photo views follow what colleagues do, and say when they can't."""

import pytest
from playwright.sync_api import expect

from tests.pages.seasons import Wedding, upload_models
from tests.pages.studio import (
    answer,
    control,
    is_sound,
    look_again,
    select,
    shows,
    visit,
)
from tests.pages.studio_photos import album_of, photo_of, small_shoot
from tests.support import roll
from tests.support.team import ok


@pytest.fixture
def shoot(team):
    return small_shoot(team)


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
