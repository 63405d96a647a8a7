"""A small shoot for the tests of the studio's photo views, and what the server says of it."""

from playwright.sync_api import expect

from tests.pages.shoots import Shoot
from tests.pages.studio import (
    control,
)
from tests.support import roll


def small_shoot(team):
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
