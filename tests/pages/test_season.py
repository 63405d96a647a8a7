"""A customer finds their photos in a whole wedding: jumps, keeping one's place, the Pin, favourites."""

from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from safelight_cli.sandbox import queues
from tests.pages.browsing import PHONE
from tests.pages.seasons import Wedding, upload_models
from tests.pages.shoots import Shoot
from tests.support.pictures import picture
from tests.support.team import ok

_ON_SCREEN = """() => [...document.querySelectorAll(".tile .open")]
    .map((tile) => [tile.ariaLabel, tile.getBoundingClientRect().top])
    .filter(([, top]) => top > 60 && top < innerHeight - 60)"""


def on_screen(tab):
    """Each tile's name and height on the screen, once the page has come to rest."""
    tab.page.wait_for_function(f"() => ({_ON_SCREEN})().length")
    tab.page.wait_for_load_state("networkidle")
    tab.settle()
    return dict(tab.page.evaluate(_ON_SCREEN))


def sections_fetched(tab):
    feeds = (parse_qs(urlsplit(each.url).query) for each in tab.requests if "/photos?" in each.url)
    return {int(query["part"][0].partition("-")[0]) for query in feeds}


def jump(tab, label):
    tab.field("Jump to").select_option(tab.page.get_by_role("option", name=label).get_attribute("value"))


def test_a_jump_fetches_nothing_that_lies_between_and_a_reload_keeps_the_place(tab, wedding):
    tab.page.goto(wedding.path)
    expect(tab.button("View No. 1")).to_be_visible()
    assert (tab.violations(), tab.fits_its_width(), tab.layout_shift()) == ([], True, 0)
    if tab.button("Dancing").is_visible():
        tab.button("Dancing").click()
    else:
        jump(tab, "8:00 PM")
    expect(tab.button("View No. 321")).to_be_in_viewport()
    expect(tab.page.get_by_role("heading", name="Dancing")).to_be_in_viewport()
    assert sections_fetched(tab).isdisjoint(wedding.sections[1:3])
    assert tab.page.locator(".tile").count() < 70

    tab.button("View No. 321").click()
    tab.button("Close").click()
    expect(tab.button("View No. 321")).to_be_focused()
    tab.page.evaluate("scrollBy(0, 1234)")
    before = on_screen(tab)
    tab.page.reload()
    expect(tab.button(next(iter(before)))).to_be_in_viewport()
    assert on_screen(tab) == pytest.approx(before, abs=1)


def test_a_reload_in_the_viewer_returns_to_the_photo_that_it_had_reached(desktop, wedding):
    place = desktop.page.locator("#lightbox-place")
    desktop.page.goto(wedding.path)
    desktop.button("Ceremony").click()
    desktop.button("View No. 81").click()
    desktop.press(*["ArrowRight"] * 60)
    expect(desktop.page.locator("#lightbox-name")).to_have_text("No. 141")
    desktop.page.reload()
    expect(place).to_have_text("141 of 400")
    desktop.page.go_back()
    expect(desktop.button("View No. 141")).to_be_focused()
    desktop.page.reload()
    expect(desktop.button("View No. 141")).to_be_in_viewport()
    expect(place).to_be_hidden()

    desktop.page.goto(wedding.link_with_pass(5, 6, 7))
    desktop.button("View No. 5").click()
    desktop.press("End")
    desktop.page.reload()
    expect(place).to_have_text("3 of 3")


def test_five_thousand_photos_can_be_crossed_by_time_by_scrollbar_and_backwards(tab, team):
    wedding = Wedding(team.admin, upload_models(team.admin), 5000)
    tab.page.goto(wedding.path)
    tab.sees("5,000 photos")
    jump(tab, "3:30 PM")
    expect(tab.button("View No. 2201")).to_be_in_viewport()
    tab.button("View No. 2201").focus()
    tab.press("ArrowLeft")
    expect(tab.button("View No. 2200")).to_be_focused()

    tab.page.evaluate("scrollTo(0, document.body.scrollHeight)")
    expect(tab.button("View No. 5000")).to_be_in_viewport()
    expect(tab.page.locator(".tile").last).to_have_attribute("aria-setsize", "5000")
    assert tab.page.locator(".tile").count() < 70
    assert len([each for each in tab.requests if "/photos?" in each.url]) < 12
    assert tab.violations() == []


def test_new_photos_appear_without_a_reload_and_move_nothing_on_screen(phone, team):
    wedding = Wedding(team.admin, upload_models(team.admin), 150)
    phone.page.clock.install()
    phone.page.goto(wedding.path)
    jump(phone, "5:30 PM")
    expect(phone.button("View No. 91")).to_be_in_viewport()
    before = on_screen(phone)
    wedding.add("Early", 0.001), wedding.add("Late", 0.999)
    phone.page.clock.fast_forward(61_000)
    expect(phone.page.locator(".tile").last).to_have_attribute("aria-setsize", "152")
    assert on_screen(phone) == pytest.approx(before, abs=1)
    phone.page.evaluate("scrollTo(0, document.body.scrollHeight)")
    expect(phone.button("View Late")).to_be_visible()


def test_the_first_photo_appears_on_an_empty_page(phone, team):
    shoot = Shoot(team, "Soon", count=0)
    phone.page.clock.install()
    phone.page.goto(shoot.path)
    phone.sees("No photos here yet")
    photo = team.admin.upload(shoot.group)
    phone.page.clock.fast_forward(11_000)
    assert phone.pictures_in("previews-grid", 1) == [photo["WatermarkSmall"]]
    expect(phone.button("Pick IMG_1")).to_be_visible()


def test_a_pin_is_asked_for_once_and_never_of_a_buyer(tab, open_tab, team):
    shoot = Shoot(team, "Private", count=2)
    group = f"/v1/Group/{shoot.group['GroupId']}"
    ok(team.admin.put(group, json={"Pin": "Blue Door"}))
    queues.drain()
    tab.expect_fault("status of 40")
    tab.page.goto(shoot.path)
    tab.field("PIN").fill("red door")
    tab.press("Enter")
    tab.sees("That is not the PIN")
    assert (tab.violations(), [each.url for each in tab.requests if "/media/" in each.url]) == ([], [])
    tab.field("PIN").fill("bluedoor ")
    tab.press("Enter")
    tab.pictures_in("previews-grid", 2)
    tab.page.reload()
    tab.pictures_in("previews-grid", 2)

    ok(team.admin.put(group, json={"Pin": "4711"}))
    queues.drain()
    tab.page.reload()
    tab.sees("These photos are private")
    tab.page.goto(shoot.issue_pass(shoot.photos[:1])["Url"])
    tab.pictures_in("purchases-grid", 1), tab.pictures_in("previews-grid", 1)


def test_favourites_are_kept_reviewed_and_sent_to_the_photographer(tab, team):
    shoot = Shoot(team, "Album", count=3)
    tab.page.goto(shoot.path)
    tab.button("View IMG_1").click()
    for _ in range(3):
        tab.button("Favourite").click()
        tab.button("Next photo").click(force=True)
    assert tab.violations() == []
    tab.page.reload()
    tab.button("Close").click()
    tab.button("Favourites 3").click()
    tab.button("Remove IMG_2").click()
    tab.field("Your name").fill("Anna")
    tab.field("Email (optional)").press_sequentially("anna@straße.example")
    tab.field("Note (optional)").fill("For the album")
    assert tab.violations() == []
    tab.button("Send to the photographer").click()
    tab.sees("2 favourites have been sent")

    path = f"/v1/Group/{shoot.group['GroupId']}/Favourites"
    (sent,) = ok(team.admin.get(path))["Favourites"]
    photos = ok(team.admin.get(f"{path}/{sent['FavouritesId']}"))["Photos"]
    assert (sent["Name"], sent["Email"], sent["Note"]) == ("Anna", "anna@straße.example", "For the album")
    assert [photo["FileName"] for photo in photos] == ["IMG_1.jpg", "IMG_3.jpg"]


def test_a_slideshow_starts_where_the_reader_is_and_stops_when_asked(desktop, wedding):
    desktop.page.clock.install()
    desktop.page.goto(wedding.path)
    desktop.button("Dinner").click()
    expect(desktop.button("View No. 241")).to_be_in_viewport()
    desktop.button("Slideshow").click()
    place = desktop.page.locator("#lightbox-place")
    expect(place).to_have_text("241 of 400")
    expect(place).to_have_text("242 of 400")
    desktop.page.get_by_role("dialog").get_by_role("button", name="Slideshow").click()
    stopped_at = place.text_content()
    desktop.page.clock.run_for(20_000)
    assert (place.text_content(), desktop.violations()) == (stopped_at, [])


def test_a_given_cover_fills_the_first_screen_unmarked(tab, team):
    shoot = Shoot(team, "Anna & Jonas", count=2)
    cover = {"Thumb": shoot.photos[1]["Small"], "FreeCover": True}
    ok(team.admin.put(f"/v1/Group/{shoot.group['GroupId']}", json=cover))
    tab.page.goto(shoot.path)
    expect(tab.page.locator("#cover.loaded")).to_be_in_viewport(ratio=0.99)
    marked = [photo["WatermarkSmall"] for photo in shoot.photos]
    assert tab.pictures_in("previews-grid", 2) == marked
    expect(tab.button("View IMG_1")).not_to_be_in_viewport()
    assert (tab.layout_shift(), tab.violations()) == (0, [])
    tab.button("See the photos").click()
    expect(tab.button("View IMG_1")).to_be_in_viewport()


@pytest.mark.parametrize("is_refused", [False, True])
def test_pictures_ahead_of_the_screen_come_in_avif_or_else_as_stored(open_tab, team, is_refused):
    wedding = Wedding(team.admin, upload_models(team.admin, [picture((600, 400))]), 60)
    phone, kinds = open_tab(PHONE), []
    phone.page.on("response", lambda answer: kinds.append(answer.headers.get("content-type")))
    if is_refused:
        phone.expect_fault("429")
        phone.page.route(lambda url: "format=auto" in url, lambda route: route.fulfill(status=429))
    phone.page.goto(wedding.path)
    expect(phone.page.locator(".tile .loaded").first).to_be_visible()
    assert "format=auto" not in phone.page.locator(".tile img").first.get_attribute("src")

    with phone.page.expect_response(lambda answer: "w=210&format=auto" in answer.url):
        phone.page.evaluate("scrollBy(0, 600)")
    expect(phone.page.locator(".tile img:not(.loaded)")).to_have_count(0)
    assert is_refused or "image/avif" in kinds
