"""Getting about in the studio."""

import re
from datetime import datetime

from PIL import ExifTags, Image
from playwright.sync_api import expect

from tests.support.folders import write as write
from tests.support.pictures import picture

SELECTION = "More for the selection"


def visit(tab, view):
    if tab.button("Menu").is_visible():
        tab.button("Menu").click()
    link = tab.page.get_by_role("navigation", name="Studio").get_by_role("link", name=view, exact=True)
    link.click()
    tab.page.wait_for_function(
        "() => document.querySelector('#places [aria-current=page]').hash === location.hash"
    )
    expect(tab.page.locator("#view:not([aria-busy]) h1")).to_be_visible()


def choose(tab, menu, entry):
    tab.button(menu).click()
    tab.page.locator(":popover-open").get_by_role("button", name=entry, exact=True).click()


def answer(tab, verb, fields=None, *, check=False):
    """Fills in the topmost dialog, and waits until it has closed."""
    dialog = tab.page.locator(".sheet[open]", has=tab.button(verb)).last
    for label, value in (fields or {}).items():
        dialog.get_by_label(label, exact=True).fill(value)
    expect(dialog).to_be_visible()
    if check:
        is_sound(tab)
    own = tab.page.locator(f"[aria-labelledby={dialog.get_attribute('aria-labelledby')}]")
    own.get_by_role("button", name=verb, exact=True).click()
    expect(own).to_have_count(0)


def is_sound(tab):
    assert tab.violations() == []
    assert tab.fits_its_width()


def shows(tab, *names):
    """The wall has these photos, in this order."""
    tiles = tab.page.locator(".tile .open")
    expect(tiles).to_have_count(len(names))
    for at, name in enumerate(names):
        expect(tiles.nth(at)).to_have_accessible_name(_named("View", name))


def control(tab, verb, name):
    return tab.page.get_by_role("button", name=_named(verb, name))


def _named(verb, name):
    """A gallery names its photos without their endings."""
    return re.compile(rf"^{verb} {name}(\.jpg)?$")


def select(tab, *names):
    for name in names:
        control(tab, "Select", name).click()


def give_file(tab, button, content):
    with tab.page.expect_file_chooser() as chooser:
        tab.page.locator("button", has_text=button).click()
    chooser.value.set_files({"name": "logo.png", "mimeType": "image/png", "buffer": content})


def shot(camera, taken, seed):
    """A JPEG as a camera would save it. `taken` is in ISO 8601."""
    exif = Image.Exif()
    exif[ExifTags.Base.Model] = camera
    moment = f"{datetime.fromisoformat(taken):%Y:%m:%d %H:%M:%S}"
    exif.get_ifd(ExifTags.IFD.Exif)[ExifTags.Base.DateTimeOriginal] = moment
    return picture((120, 80), seed, exif=exif)


def look_again(tab):
    """Spares a test the seconds until the open view next asks the server."""
    tab.page.evaluate("dispatchEvent(new Event('online'))")


def open_at(tab, client, place=""):
    """Signs in at a place, such as `keys`. It need not be open to everyone, as Groups is to all staff."""
    tab.page.goto(f"/studio#/{place}" if place else "/studio")
    tab.field("Token or API key").fill(client.secret)
    tab.press("Enter")
    expect(tab.page.locator("#view:not([aria-busy]) h1")).to_be_visible()
