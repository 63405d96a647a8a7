"""A brand's page: the groups that staff chose to list, by day, under the brand's logo and colour."""

import re
from base64 import b64encode
from html import unescape
from io import BytesIO

import pytest
from PIL import ExifTags, Image
from playwright.sync_api import expect

from safelight.foundation import clock, ids
from safelight.usecases.showcase import listing
from safelight_cli.sandbox import queues
from tests.pages.shoots import HOSTILE
from tests.support.pictures import picture
from tests.support.team import Team, ok

NOON = 1_781_956_800  # 20 June 2026, UTC


def new_brand(team, **fields):
    fields = {"Name": "Rapid Rafting", "VanityUrl": ids.new_token()} | fields
    return ok(team.admin.post("/v1/Brand", json=fields), 201)


def trip(team, brand, name, when=NOON, **fields):
    return team.admin.new_group(
        **{"BrandId": brand["BrandId"], "Listed": True} | fields, Name=name, WhenUnix=when
    )


def shot_at(taken, offset):
    exif, content = Image.Exif(), BytesIO()
    exif.get_ifd(ExifTags.IFD.Exif).update(
        {ExifTags.Base.DateTimeOriginal: taken, ExifTags.Base.OffsetTimeOriginal: offset}
    )
    Image.new("RGB", (120, 80)).save(content, "JPEG", exif=exif)
    return content.getvalue()


def read(response):
    """The page's days and groups, in order."""
    assert response.status_code == 200, response.text
    found = re.findall(r'<section>\s*<h2>(.*?)</h2>|<strong dir="auto">(.*?)</strong>', response.text)
    return [unescape(day or name) for day, name in found]


def test_only_listed_groups_are_shown_newest_first_by_the_studios_days(operator, public):
    team = Team(operator, "Far West", timezone="America/Los_Angeles")
    brand, other = new_brand(team), new_brand(team)
    team.admin.new_group(BrandId=brand["BrandId"], Name="By default")
    assert read(public.get(brand["PageUrl"])) == []

    trip(team, brand, "Dawn", NOON + 1), trip(team, brand, HOSTILE, NOON + 2)
    trip(team, brand, "Night", NOON - 6 * clock.HOUR)
    unlisted, moved, deleted = (f"/v1/Group/{trip(team, brand, 'Moved')['GroupId']}" for _ in range(3))
    ok(team.admin.put(unlisted, json={"Listed": False}))
    ok(team.admin.put(moved, json={"BrandId": other["BrandId"]}))
    ok(team.admin.delete(deleted))

    page = public.get(brand["PageUrl"])
    assert read(page) == ["20 June 2026", HOSTILE, "Dawn", "19 June 2026", "Night"]
    assert "<img src=x" not in page.text
    assert read(public.get(brand["PageUrl"], params={"day": "2026-06-19"})) == ["19 June 2026", "Night"]
    assert read(public.get(other["PageUrl"])) == ["20 June 2026", "Moved"]


@pytest.mark.parametrize("pin", [{}, {"Pin": "4711"}], ids=["open", "pin"])
def test_a_day_holds_the_trips_that_are_shown_under_it_wherever_they_were_shot(
    team, public, monkeypatch, pin
):
    brand = new_brand(team)
    for name, taken, offset in (
        ("West", "2026:06:20 23:30:00", "-08:00"),
        ("East", "2026:06:21 00:30:00", "+12:00"),
        ("Further east", "2026:06:21 00:45:00", "+13:00"),
    ):
        group = team.admin.new_group(
            BrandId=brand["BrandId"], Listed=True, Name=name, DatedByPhotos=True, **pin
        )
        team.admin.upload(group, shot_at(taken, offset))
    trip(team, brand, "Day before", NOON - clock.DAY)
    queues.drain()

    earlier = ["20 June 2026", "West", "19 June 2026", "Day before"]
    assert read(public.get(brand["PageUrl"])) == ["21 June 2026", "East", "Further east", *earlier]
    assert read(public.get(brand["PageUrl"], params={"day": "2026-06-20"})) == earlier

    monkeypatch.setattr(listing, "AT_ONCE", 1)
    first = public.get(brand["PageUrl"], params={"day": "2026-06-20"})
    (onward,) = re.findall(r'href="(\?after=[^"]+)"', first.text)
    assert read(first) + read(public.get(brand["PageUrl"] + unescape(onward))) == earlier


def test_earlier_groups_follow_with_none_lost_or_repeated(team, public, monkeypatch):
    monkeypatch.setattr(listing, "AT_ONCE", 2)
    brand = new_brand(team)
    for name in "abcde":
        trip(team, brand, name)
    names, query = [], ""
    while query is not None:
        page = public.get(brand["PageUrl"] + query)
        names += read(page)[1:]
        query = next(iter(re.findall(r'href="(\?after=[^"]+)"', page.text)), None)
    assert sorted(names) == list("abcde")


@pytest.mark.parametrize(
    ("query", "status"),
    [
        ("day=0001-01-01", 200),
        ("day=9999-12-31", 200),
        ("day=", 200),
        ("fbclid=1", 200),
        ("day=June", 400),
        ("day=2026-02-30", 400),
        ("day=%00", 400),
        ("day=2026-06-20&day=2026-06-21", 200),
        ("after=x", 400),
    ],
)
def test_an_odd_query_gets_a_page_that_says_what_it_could_not_read(team, public, query, status):
    brand = new_brand(team)
    trip(team, brand, "Dawn")
    page = public.get(f"{brand['PageUrl']}?{query}")
    assert (page.status_code, page.headers["content-type"]) == (status, "text/html; charset=utf-8")
    assert ('role="alert"' in page.text) == (status == 400)
    assert ("Dawn" in page.text) == ("0001" not in query)


def test_a_cover_is_watermarked_whoever_asks_and_absent_behind_a_pin(team, public):
    brand = new_brand(team)
    shown = team.admin.upload(trip(team, brand, "Open"))
    team.admin.upload(trip(team, brand, "Private", Pin="4711"))
    for client in (public, team.admin):
        assert re.findall('/media/[^"]+', client.get(brand["PageUrl"]).text) == [shown["WatermarkSmall"]]


def test_the_name_follows_the_vanity_url_and_is_never_taken_from_another_brand(team, rivals, public):
    word = ids.new_token().lower()
    first = new_brand(team, VanityUrl=f"https://example.com/Río {word}/")
    second = new_brand(rivals, Name="Copycat", VanityUrl=f"rio-{word}")
    assert first["PageUrl"].endswith(f"/b/rio-{word}")
    for typed in (f"RIO-{word}", f"río {word}", f"rio-{word}.", f"rio-{word}/"):
        assert "<title>Rapid Rafting" in public.get(f"/b/{typed}").text
    assert "<title>Copycat" in public.get(second["PageUrl"]).text

    ok(team.admin.put(f"/v1/Brand/{first['BrandId']}", json={"VanityUrl": ""}))
    for gone in (first["PageUrl"], "/b/---"):
        assert (public.get(gone).status_code, "No photos at" in public.get(gone).text) == (404, True)


def test_a_logo_is_served_until_it_is_replaced(team, public):
    brand = new_brand(team, Logo=b64encode(picture(format="PNG")).decode())
    logo = public.get(brand["LogoUrl"])
    assert (logo.content[:4], "immutable" in logo.headers["cache-control"]) == (b"\x89PNG", True)
    ok(team.admin.put(f"/v1/Brand/{brand['BrandId']}", json={"Logo": b64encode(picture(seed=1)).decode()}))
    assert public.get(brand["LogoUrl"]).status_code == 404


@pytest.mark.parametrize("fields", [{"Colour": "red;x"}, {"ContactUrl": "javascript:alert(1)"}])
def test_a_colour_or_a_contact_that_is_none_is_refused(team, fields):
    assert next(iter(fields)) in ok(team.admin.post("/v1/Brand", json={"Name": "A"} | fields), 400)["Error"]


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_a_customer_goes_by_day_to_their_trip_under_a_colour_that_is_hard_to_read(tab, team, scheme):
    logo = b64encode(picture(format="PNG")).decode()
    colour = "#ffe600" if scheme == "light" else "#001040"
    brand = new_brand(team, Logo=logo, Colour=colour, ContactUrl="hello@example.com")
    team.admin.upload(trip(team, brand, "Morning run"))
    trip(team, brand, "Next day", NOON + clock.DAY, Pin="4711")
    tab.page.emulate_media(color_scheme=scheme)
    tab.page.goto(brand["PageUrl"])
    tab.sees("PIN needed")
    expect(tab.page.get_by_role("img", name="Rapid Rafting")).to_have_css("opacity", "1")
    assert (tab.violations(), tab.fits_its_width()) == ([], True)

    tab.field("Go to a day").fill("2026-06-20")
    tab.button("Go").click()
    expect(tab.page.get_by_text("Next day")).to_have_count(0)
    tab.page.get_by_role("link", name="Morning run").click()
    tab.pictures_in("previews-grid", 1)
    expect(tab.page.get_by_role("link", name="Contact")).to_have_attribute("href", "mailto:hello@example.com")
    assert tab.violations() == []
