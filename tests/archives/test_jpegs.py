"""The full-size JPEG of an original in another format, alone and in a zip."""

import io

import numpy as np
import pytest
from PIL import Image, ImageStat
from PIL.ExifTags import IFD, Base

import safelight_imaging as imaging
from safelight.foundation import clock
from safelight.foundation.declaration import Bucket
from safelight_cli.sandbox import queues
from safelight_functions.archive import building
from tests.imaging.jxl import jxl, jxl_dng
from tests.imaging.pictures import QUARTERS, about, quarters
from tests.support.pictures import picture
from tests.support.records import keys_in
from tests.support.team import ok

SIZE = (2100, 40)


def wide(format="TIFF", size=SIZE):
    file = io.BytesIO()
    Image.new("RGB", size, (200, 40, 40)).save(file, format)
    return file.getvalue()


def is_the_wide_picture(content):
    image = Image.open(io.BytesIO(content))
    colour = ImageStat.Stat(image).mean
    return (image.format, image.size, colour) == ("JPEG", SIZE, pytest.approx((200, 40, 40), abs=4))


@pytest.fixture
def add(team, shoot):
    return lambda content, name: team.key.upload(shoot.group, content, name)


@pytest.fixture
def drawn(monkeypatch):
    files, draw = [], imaging.full_size_jpeg
    monkeypatch.setattr(imaging, "full_size_jpeg", lambda *given: files.append(given[0]) or draw(*given))
    return files


def zip_of_jpegs(shoot, by):
    return ok(by.post(f"{shoot.path}/Zip", json={"Format": "JPG"}), 201)["Status"]


def test_a_buyer_gets_a_jpeg_that_is_drawn_once_and_the_public_none(shoot, add, public, drawn):
    photo = add(wide("AVIF"), "Rapids.avif")
    assert "Jpeg" not in public.photo(photo)
    link = shoot.sell().photo(photo)["Jpeg"]
    for _ in range(2):
        answer = public.http.get(link, follow_redirects=True)
        assert is_the_wide_picture(answer.content)
        assert answer.headers["content-type"] == "image/jpeg"
        assert 'filename="Rapids.jpg"' in answer.headers["content-disposition"]
    assert len(drawn) == 1


def test_the_jpeg_of_a_jpeg_is_the_original(add, public):
    photo = add(picture(), "a.jpg")
    assert "Jpeg" not in photo
    assert public.download(photo["Original"] + "?format=JPG&utm=mail") == picture()


@pytest.mark.parametrize(
    "query", ["format=webp", "format=jpeg&format=avif", "w=640", "format=jpeg&ratio=1:1"]
)
def test_an_original_has_no_other_variant(shoot, add, public, query):
    link = f"{add(picture(), 'a.jpg')['Original']}?{query}"
    assert "rendition" in public.get(link).text
    ok(shoot.ask({"File": link}), 400)


def test_a_zip_refuses_a_renditions_variant(shoot, add):
    assert "no query" in ok(shoot.ask({"File": add(picture(), "a.jpg")["Small"] + "?w=100"}), 400)["Error"]


def test_a_jpeg_near_its_expiry_is_drawn_again(team, add, later, drawn):
    photo = add(wide(), "a.tif")
    team.key.download(photo["Jpeg"])
    later(clock.DAY + 1)
    team.key.download(team.key.photo(photo)["Jpeg"])
    assert len(drawn) == 2


@pytest.mark.parametrize("while_drawing", [False, True])
def test_a_jpeg_ends_with_its_photo(team, add, public, monkeypatch, while_drawing):
    photo, draw = add(wide(), "a.tif"), imaging.full_size_jpeg

    def purge():
        ok(team.key.delete(f"/v1/Photo/{photo['PhotoId']}"))
        assert team.key.delete(f"/v1/images/{photo['id']}/purge").status_code == 204
        queues.drain()

    if while_drawing:
        monkeypatch.setattr(imaging, "full_size_jpeg", lambda *given: purge() or draw(*given))
    assert public.get(photo["Jpeg"]).status_code == (404 if while_drawing else 302)
    if not while_drawing:
        purge()
    assert public.get(photo["Jpeg"]).status_code == 404
    assert not keys_in(Bucket.ZIPS, f"jpegs/{photo['id']}/")


def test_a_zip_of_jpegs_converts_what_is_not_one(shoot, add, drawn):
    for content, name in ((wide(), "a.tif"), (picture(), "a.jpg"), (wide("AVIF"), "b.avif")):
        add(content, name)
    files = shoot.unzip(zip_of_jpegs(shoot, shoot.sell()))
    assert sorted(files) == ["a (2).jpg", "a.jpg", "b.jpg"]
    assert sum(map(is_the_wide_picture, files.values())) == len(drawn) == 2
    assert picture() in files.values()


def test_a_zip_takes_a_jpegs_link_beside_its_originals(shoot, add):
    photo = add(wide(), "a.tif")
    files = shoot.unzip(shoot.start({"File": photo["Jpeg"]}, {"File": photo["Original"]}))
    assert files["a.tif"] == wide()
    assert is_the_wide_picture(files["a.jpg"])


def test_drawing_goes_on_for_more_invocations_than_a_zip_has_attempts(shoot, add, team, monkeypatch):
    for number in range(count := building.ATTEMPTS + 1):
        add(wide(), f"{number}.tif")
    monkeypatch.setattr(building, "_DRAWING_SECONDS", -1)
    monkeypatch.setattr("safelight_functions.archive.converting._AT_ONCE", 1)
    assert len(shoot.unzip(zip_of_jpegs(shoot, team.key))) == count


def test_a_picture_that_no_jpeg_can_hold_is_zipped_as_it_is_with_a_smaller_one(shoot, add, public):
    photo = add(horizon := wide("PNG", (66_000, 2)), "Horizon.png")
    add(wide(), "a.tif")
    add(picture(), "Horizon (smaller).jpg")
    refused = public.get(photo["Jpeg"])
    assert refused.status_code == 400
    assert "Horizon.png can be had only as its original. A JPEG has at most 65,500 pixels" in refused.text

    files = shoot.unzip(url := zip_of_jpegs(shoot, shoot.sell()))

    assert is_the_wide_picture(files.pop("a.jpg"))
    assert Image.open(io.BytesIO(files.pop("Horizon (smaller) (2).jpg"))).width == 2000
    assert files.pop("READ ME.txt").decode().endswith("\r\nHorizon.png\r\nHorizon (smaller) (2).jpg\r\n")
    assert files == {"Horizon.png": horizon, "Horizon (smaller).jpg": picture()}
    status = shoot.status(url)
    assert status["without_jpeg"] == 1
    assert status["message"].startswith("The zip is ready. Where no full-size JPEG could be made")


@pytest.mark.parametrize("drawing_seconds", [-1, 240], ids=["over many invocations", "at once"])
def test_no_photo_fails_a_zip_by_crashing_its_decoder(shoot, add, team, monkeypatch, drawing_seconds):
    for content, name in ((wide("PNG", (66_000, 2)), "a.png"), (wide("PNG"), "b.png"), (wide(), "c.tif")):
        add(content, name)
    draw = imaging.full_size_jpeg
    monkeypatch.setattr(imaging, "full_size_jpeg", lambda file: 1 / 0 if file == wide("PNG") else draw(file))
    monkeypatch.setattr(building, "_DRAWING_SECONDS", drawing_seconds)
    monkeypatch.setattr("safelight_functions.archive.converting._AT_ONCE", 1)

    assert {"a.png", "b.png", "c.jpg"} <= set(shoot.unzip(url := zip_of_jpegs(shoot, team.key)))
    assert shoot.status(url)["without_jpeg"] == 2


def test_a_dng_in_jpeg_xl_has_its_jpeg(add, team):
    photo = add(jxl_dng(), "a.dng")
    assert quarters(Image.open(io.BytesIO(team.key.download(photo["Jpeg"])))) == about(QUARTERS)


def test_a_jpeg_xl_is_named_and_typed_as_one_and_has_its_jpeg(add, team, public):
    photo = add(jxl(np.full((*SIZE[::-1], 3), (200, 40, 40), np.uint8)), "Ferry.jpg")
    original = public.get(photo["Original"], follow_redirects=True)
    assert original.headers["content-type"] == "image/jxl"
    assert 'filename="Ferry.jxl"' in original.headers["content-disposition"]
    assert is_the_wide_picture(team.key.download(photo["Jpeg"]))


def test_a_jpeg_keeps_its_creator_and_its_date_and_nothing_else(team, add):
    tags = Image.Exif()
    tags.update({Base.Artist: "Ana Ruiz", Base.Make: "Lumen"})
    tags[IFD.Exif] = {Base.DateTimeOriginal: "2024:06:01 09:30:00", Base.BodySerialNumber: "4821"}
    photo = add(picture(format="AVIF", exif=tags), "a.avif")
    kept = Image.open(io.BytesIO(team.key.download(photo["Jpeg"]))).getexif()
    assert (set(kept), kept[Base.Artist]) == ({Base.Artist, IFD.Exif}, "Ana Ruiz")
    assert kept.get_ifd(IFD.Exif) == {Base.DateTimeOriginal: "2024:06:01 09:30:00"}
