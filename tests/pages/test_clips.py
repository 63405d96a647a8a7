"""Clips and Live Photos on the customer's page and in the studio."""

import hashlib
import os
import re
import struct
from pathlib import Path

import pytest
from playwright.sync_api import expect

from safelight.foundation import limits
from safelight_cli.sandbox import queues
from safelight_functions import delivery
from tests.pages.browsing import PHONE
from tests.pages.shoots import Shoot
from tests.pages.studio import is_sound, visit, write
from tests.support.live_photos import live_pair, new_clip
from tests.support.pictures import picture
from tests.support.team import ok

RIDE, LIVE = "View 1 ride, clip, 0:08", "View 2 wave, Live Photo"


class Trip(Shoot):
    """A clip, a Live Photo and a plain photo."""

    def __init__(self, team, seconds=8):
        super().__init__(team, "Noon", count=0)
        self.clip, (self.still, self.motion) = new_clip(seconds=seconds), live_pair(seconds=1)
        files = {"1 ride.mp4": self.clip, "2 wave.jpg": self.still, "2 wave.mov": self.motion}
        self.ride, *_ = [self.staff.upload(self.group, content, name) for name, content in files.items()]
        self.staff.upload(self.group, picture(), "3 shore.jpg")


@pytest.fixture
def trip(with_video, team):
    return Trip(team)


def until(tab, condition):
    tab.page.wait_for_function(f"() => [...document.querySelectorAll('video')].some((video) => {condition})")


def videos_asked_for(tab):
    return {each.url for each in tab.requests if each.resource_type == "media" and "/media/" in each.url}


def downloads(tab, button, count):
    started = []
    tab.page.on("download", lambda each: started.append(each))
    with tab.page.expect_download(lambda _: len(started) == count):
        button.click()
    return {each.suggested_filename: Path(each.path()).read_bytes() for each in started}


def test_a_customer_plays_and_seeks_the_marked_clip_and_it_stops_when_left(desktop, trip):
    page, place = desktop.page, desktop.page.locator("#lightbox-place")
    page.goto(trip.path)
    desktop.pictures_in("previews-grid", 3)
    assert (videos_asked_for(desktop), desktop.violations()) == (set(), [])

    desktop.button(RIDE).click()
    until(desktop, "video.currentTime > 0.2 && video.controls && video.playsInline && video.poster")
    assert [url.endswith(trip.ride["Video"]) for url in videos_asked_for(desktop)] == [False]
    desktop.press("Space")
    until(desktop, "video.paused")
    box = page.locator("video").bounding_box()
    page.mouse.move(box["x"] + 40, box["y"] + box["height"] - 22)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.8 * box["width"], box["y"] + box["height"] - 22, steps=5)
    page.mouse.up()
    until(desktop, "video.currentTime > 5.5 && !video.seeking")
    page.locator("video").focus()
    desktop.press("Home", "ArrowRight")
    until(desktop, "video.currentTime < 5.5")
    expect(place).to_have_text("1 of 3")
    assert desktop.violations() == []

    left = page.locator("video").element_handle()
    left.evaluate("(video) => video.play()")
    desktop.button("Next photo").click()
    assert left.evaluate("(video) => video.paused && !video.src")
    until(desktop, "video.paused && !video.controls && video.readyState === 0")
    desktop.button("Play the Live Photo").click()
    until(desktop, "video.currentTime > 0.2")
    expect(desktop.button("Play the Live Photo")).to_have_attribute("aria-pressed", "false")
    desktop.press("Escape")
    expect(page.locator("video")).to_have_count(0)


def test_a_buyer_gets_the_clean_clip_and_both_files_of_a_live_photo(phone, trip, without_cdn):
    phone.page.goto(f"{trip.path}#pass={trip.issue_pass()['Pass']}")
    phone.button(RIDE).tap()
    until(phone, f"video.currentTime > 0.2 && video.src.endsWith('{trip.ride['Video']}')")
    expect(phone.page.locator("#download-originals, #lightbox-original").filter(visible=True)).to_have_count(
        0
    )
    assert phone.download("Download") == ("1 ride.mp4", trip.clip)

    phone.swipe(right=-150)

    expect(phone.page.locator("#lightbox-place")).to_have_text("2 of 3")
    both = downloads(phone, phone.button("Download"), 2)
    assert both == {"2 wave.jpg": trip.still, "2 wave.mov": trip.motion}


def test_a_buyer_who_may_not_know_its_place_gets_the_mp4_and_not_the_poster(phone, trip):
    ok(trip.staff.patch(f"/v2/photos/{trip.ride['id']}", json={"show_location": False}))
    queues.drain()
    phone.page.goto(f"{trip.path}#pass={trip.issue_pass()['Pass']}")
    name, content = phone.download("Download 1 ride")
    assert (name, content[4:8], content == trip.clip) == ("1 ride.mp4", b"ftyp", False)


def test_a_slideshow_plays_a_clip_to_its_end(with_video, desktop, team):
    desktop.page.goto(Trip(team, seconds=6).path)
    desktop.button("Slideshow").click()
    until(desktop, "video.currentTime > 5")
    expect(desktop.page.locator("#lightbox-place")).to_have_text("2 of 3", timeout=3500)


def test_a_clip_that_does_not_play_says_so_in_the_pages_language(open_tab, trip):
    phone, states = open_tab(PHONE | {"locale": "de-DE"}), [{"path": None, "problem": True}]

    def with_state(route):
        feed = route.fetch().json()
        feed["photos"][0]["video"] |= states.pop() if states else {}
        route.fulfill(json=feed)

    def open_clip():
        phone.page.goto(trip.path)
        phone.button(re.compile("1 ride, Video, 0:08")).tap()

    phone.page.route(re.compile(r"/photos\?"), with_state)
    open_clip()
    phone.sees("Dieses Video lässt sich hier nicht abspielen.")
    phone.button("Schließen").tap()
    phone.page.wait_for_function("() => !history.state")

    states.append({"path": None})
    phone.expect_fault("503")
    phone.page.route("**/*.mp4", lambda route: route.fulfill(status=503))
    open_clip()
    phone.sees("Dieses Video wird gerade vorbereitet.")
    phone.sees("Das Video konnte nicht geladen werden.")
    assert phone.violations() == []
    phone.page.unroute("**/*.mp4")
    phone.button("Erneut versuchen").tap()
    until(phone, "video.currentTime > 0.2")


def test_the_studio_takes_marks_plays_and_downloads_them(with_video, desktop, team, workers, tmp_path):
    clip, (still, motion) = new_clip(seconds=8), live_pair()
    files = {"DCIM/100/a.jpg": still, "DCIM/100/a.MOV": motion, "PRIVATE/M4ROOT/CLIP/b.mp4": clip}
    desktop.sign_in(team.member)

    desktop.drop([write(tmp_path / "Card", files)], on=desktop.page.locator("#view h1"))

    desktop.sees("3 of 3 uploaded")
    expect(desktop.page.locator(".tile .clip-badge")).to_have_text(["Live", "0:08"])
    expect(desktop.page.locator(".run h2")).to_have_text(["2 photos"])
    desktop.drop([tmp_path / "Card"], on=desktop.page.locator("#dropzone"))
    desktop.sees("Skipped 3 files (already in this group)")

    visit(desktop, "Library")
    desktop.button("View b.mp4, clip, 0:08").click()
    until(desktop, "video.currentTime > 0.2")
    desktop.sees("Clip · 0:08")
    is_sound(desktop)
    assert desktop.download("Original") == ("b.mp4", clip)
    desktop.press("Escape")
    desktop.button("View a.jpg, Live Photo").click()
    desktop.sees("Live Photo · 0:01")
    assert downloads(desktop, desktop.button("Original"), 2) == {"a.jpg": still, "a.MOV": motion}


def test_the_studio_sends_a_large_clip_in_parts_and_repeats_only_a_lost_one(
    with_video, desktop, team, tmp_path
):
    padding = 65 * limits.MB + 57  # Too large to be hashed at once.
    content = new_clip() + struct.pack(">I4s", padding + 8, b"free") + os.urandom(padding)
    with (write(tmp_path, {"ride.mp4": content}) / "long.mp4").open("wb") as sparse:
        sparse.truncate(limits.CLIP_BYTES + 1)
    group = team.member.new_group(Name="Noon")
    desktop.sign_in(team.member, group)
    desktop.expect_fault("ERR_FAILED")
    desktop.page.route(re.compile(r"partNumber=3\b"), lambda route: route.abort(), times=1)

    desktop.drop([tmp_path], on=desktop.page.locator("#dropzone"))

    desktop.sees("The file is over the limit of 4,096 MB")
    desktop.sees("Converting")
    queues.drain()
    desktop.sees("1 of 2 uploaded · 1 failed")
    assert sum(each.method == "PUT" for each in desktop.requests) == 14 + 1
    (photo,) = ok(team.member.get(f"/v1/Group/{group['GroupId']}/Photo"))["Photos"]
    assert photo["Sha256"] == hashlib.sha256(content).hexdigest()


def test_the_studios_own_hash_is_right_at_each_edge_of_a_block(desktop):
    sizes = [0, 1, 55, 56, 63, 64, 65, 2 * limits.MB, 2 * limits.MB + 120]
    source = (Path(delivery.__file__).parent / "static/studio/uploads/sha256.js").read_text()
    script = f"""async (sizes) => {{
        {source.replace("export ", "")}
        const blobOf = (size) => new Blob([new Uint8Array(size).fill(200)]);
        return Promise.all(sizes.map((size) => sha256InPieces(blobOf(size), () => {{}})));
    }}"""
    wanted = [hashlib.sha256(bytes([200]) * size).hexdigest() for size in sizes]
    assert desktop.page.evaluate(script, sizes) == wanted
