"""The pages offer only what is deployed. Any 404 is a console error, and so fails these tests."""

from playwright.sync_api import expect

from tests.pages.shoots import Shoot
from tests.pages.studio import control, select, shows, visit
from tests.support import roll
from tests.support.team import ok

FEWEST = "picthrive,pages"
VIEWS = [
    *("Groups", "Library", "Trash", "Prices and checkout", "Brand and watermark", "Members"),
    *("API keys and apps", "Audit trail", "Usage", "Organisation", "Your account"),
]


def test_every_view_of_the_smallest_studio_opens(desktop, team, deploy):
    deploy(FEWEST)
    Shoot(team, "Noon", count=1)

    desktop.sign_in(team.admin)

    expect(desktop.page.locator("#places a")).to_have_text(VIEWS)
    for view in VIEWS:
        visit(desktop, view)
        expect(desktop.page.locator("#view h1")).to_have_text(view.replace("Your account", "Admin Test"))
    desktop.page.evaluate("location.hash = '#/orders'")
    desktop.sees("This needs the part “sales”, which is off")


def test_there_a_photo_is_captioned_deleted_and_restored(desktop, team, deploy):
    deploy(FEWEST)
    shoot = Shoot(team, "Noon", count=2)
    desktop.sign_in(team.admin, shoot.group)

    control(desktop, "View", "IMG_1").click()
    desktop.field("Caption").fill("Noon")
    desktop.button("Close").click()
    select(desktop, "IMG_1")
    desktop.button("Delete").click()

    shows(desktop, "IMG_2")
    assert ok(team.key.get(f"/v1/Group/{shoot.group['GroupId']}"))["Count"] == 1
    desktop.button("Undo").click()
    shows(desktop, "IMG_1", "IMG_2")
    assert roll.get(team.key, shoot.photos[0])["caption"] == "Noon"


def test_a_customer_sees_previews_and_what_a_pass_unlocks_without_sales(sandbox, phone, team, deploy):
    deploy(FEWEST)
    shoot = Shoot(team, "Noon", count=2)
    page = f"{sandbox.url}/g/{shoot.group['Token']}"
    issued = ok(team.key.post(f"/v1/Group/{shoot.group['GroupId']}/Pass"), 201)

    phone.page.goto(page)
    expect(phone.page.locator("#previews .tile")).to_have_count(2)
    phone.page.goto("about:blank")
    phone.page.goto(f"{page}#pass={issued['Pass']}")

    expect(phone.page.locator("#previews.owned")).to_be_visible()
