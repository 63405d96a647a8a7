"""Each role is offered what it may do. Any 403 is a console error, and so fails these tests."""

import pytest
from playwright.sync_api import expect

from tests.pages.browsing import DESKTOP
from tests.pages.shoots import Shoot
from tests.pages.studio import SELECTION, is_sound, select, visit

PHOTOS = ["Groups", "Library", "Galleries", "Collections", "Trash"]
SELLING = ["Orders", "Prepaid codes", "Prices and checkout", "Brand and watermark"]
VIEWS = {
    "photographer": [*PHOTOS, "Your account"],
    "member": [*PHOTOS, *SELLING, "Members", "Usage", "Your account"],
    "admin": [
        *PHOTOS,
        *SELLING,
        "Members",
        "API keys and apps",
        "Audit trail",
        "Usage",
        "Organisation",
        "Your account",
    ],
}
VIEWS["key"] = [view for view in VIEWS["admin"] if view not in ("Galleries", "Your account")]


def entries_of(tab, menu):
    tab.button(menu).click()
    entries = tab.page.locator(":popover-open button").all_inner_texts()
    tab.press("Escape")
    return entries


@pytest.mark.parametrize("role", VIEWS)
def test_every_view_that_a_role_is_offered_opens(open_tab, team, role):
    Shoot(team, "Noon", count=1)
    tab = open_tab(DESKTOP | {"color_scheme": "dark"})
    tab.sign_in(team.key if role == "key" else team.hire("Someone", role))
    expect(tab.page.locator("#places a")).to_have_text(VIEWS[role])
    for view in VIEWS[role]:
        visit(tab, view)
        expect(tab.page.locator("#view h1")).to_have_text(view.replace("Your account", "Someone Test"))
        if role == "admin":
            is_sound(tab)


def test_a_photographer_is_offered_nothing_that_changes_a_colleagues_work(desktop, team):
    shoot = Shoot(team, "Noon", count=1)
    photographer = team.hire("Seasonal", "photographer")
    photographer.upload(shoot.group, name="own.jpg")
    desktop.sign_in(photographer, shoot.group)
    expect(desktop.page.locator(".tools > .button:visible")).to_have_text(["Share"])
    assert entries_of(desktop, "More for this group") == ["Download all"]
    select(desktop, "IMG_1")
    assert entries_of(desktop, SELECTION) == [
        "Select all",
        "Add to a gallery",
        "Add to a collection",
        "Download",
    ]
    expect(desktop.button("Delete")).to_have_count(0)
    select(desktop, "IMG_1", "own")
    desktop.button("Delete").click()
    desktop.sees("1 photo moved to the trash")
    desktop.page.goto("/studio#/orders")
    desktop.sees("This is not open to your role")


def test_an_apps_user_is_told_that_the_studio_is_not_for_them(desktop, team):
    desktop.page.goto("/studio")
    desktop.field("Token or API key").fill(team.user.secret)
    desktop.press("Enter")
    desktop.sees("The studio is for the staff of Rapid Rafting")
    expect(desktop.page.locator("#studio")).to_be_hidden()


def test_an_admin_adds_a_user_and_is_warned_that_erasing_them_takes_their_photos(desktop, team):
    desktop.sign_in(team.admin)
    visit(desktop, "Members")
    expect(desktop.page.get_by_text("Users of your app")).to_be_hidden()
    desktop.button("Add a member").click()
    desktop.field("First name").fill("Ursula")
    desktop.field("Email address").fill("ursula@example.com")
    desktop.page.locator("input[name=role][value=user]").check()
    desktop.button("Add member").click()
    desktop.page.get_by_role("list", name="Users").get_by_role("link", name="Ursula").click()
    desktop.button("More for this member").click()
    desktop.button("Erase").click()
    desktop.sees("So do all their photos")
