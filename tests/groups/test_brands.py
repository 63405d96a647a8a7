from base64 import b64decode, b64encode

import pytest

from safelight.usecases.brands import marking
from safelight_cli.sandbox import queues
from tests.support.pictures import picture
from tests.support.team import ok

LOGO = b64encode(picture(format="PNG", seed=7)).decode()


@pytest.fixture
def primary(team):
    return "/v1/Brand/" + ok(team.key.get("/v1/Brand/"))["Brands"][0]["BrandId"]


def test_brands_are_listed_after_the_primary_one_and_stay_in_their_organisation(team, rivals):
    brand = ok(team.key.post("/v1/Brand/", json={"Name": "Night tours", "VanityUrl": "night"}), 201)

    brands = ok(team.key.get("/v1/Brand"))["Brands"]
    assert [(each["Name"], each["Primary"]) for each in brands] == [
        ("Rapid Rafting", True),
        ("Night tours", False),
    ]
    assert ok(team.key.get(f"/v1/Brand/{brand['BrandId']}"))["VanityUrl"] == "night"
    ok(rivals.key.get(f"/v1/Brand/{brand['BrandId']}"), 404)
    ok(rivals.key.post("/v1/Group", json={"BrandId": brand["BrandId"]}), 400)


@pytest.mark.parametrize(
    "change",
    [
        {"Name": "New name"},
        *({"Watermark": look} for look in ({"Logo": LOGO}, {"Opacity": 1}, {"Placement": "center"})),
    ],
)
def test_a_changed_watermark_remarks_every_photo_and_nothing_else(team, primary, change, monkeypatch):
    monkeypatch.setattr(marking, "_PAGE", 1)
    group = team.key.new_group()
    photos = [team.key.upload(group, picture((400, 300))) for _ in range(2)]
    old_mark = team.key.download(photos[0]["Watermark"])

    ok(team.key.put(primary, json=change))
    queues.drain()

    for before in photos:
        after = team.key.photo(before)
        assert team.key.download(after["Watermark"]) != old_mark
        assert after["Medium"] == before["Medium"]
        assert team.key.get(before["Watermark"]).status_code == 404


def test_a_change_that_leaves_the_look_alone_remarks_nothing(team, primary):
    photo = team.key.upload(team.key.new_group())

    ok(team.key.put(primary, json={"VanityUrl": "rafts", "CheckoutUrl": "https://shop.example/buy"}))
    queues.drain()

    assert team.key.photo(photo)["Watermark"] == photo["Watermark"]


def test_an_empty_logo_goes_back_to_the_name(team, primary):
    assert ok(team.key.put(primary, json={"Watermark": {"Logo": LOGO}}))["Watermark"]["HasLogo"] is True
    assert ok(team.key.put(primary, json={"Watermark": {"Logo": ""}}))["Watermark"]["HasLogo"] is False


def test_a_preview_shows_a_change_without_saving_it(team, primary):
    before = ok(team.key.get(primary))

    plain, with_logo = (
        ok(team.key.post(f"{primary}/Preview", json=body))["Preview"]
        for body in ({}, {"Watermark": {"Logo": LOGO}})
    )

    assert b64decode(plain.removeprefix("data:image/jpeg;base64,")).startswith(b"\xff\xd8")
    assert plain != with_logo
    assert ok(team.key.get(primary)) == before


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"Watermark": {"Logo": b64encode(b"not a picture").decode()}}, "The logo can't be used"),
        ({"Watermark": {"Logo": "%%%"}}, "Watermark.Logo: this is not valid base64"),
        ({"Watermark": {"Opacity": 0}}, "Watermark.Opacity"),
        ({"Watermark": {"Placement": "sideways"}}, "'bottom-right'"),
        ({"CheckoutUrl": "javascript:alert(1)"}, "CheckoutUrl"),
        ({"Name": "", "Colour": "#1f6f5c"}, "Name: "),
        ({"Name": "  "}, "Name: "),
    ],
)
def test_a_bad_change_is_refused_whole(team, primary, change, cause):
    assert cause in ok(team.key.put(primary, json={"Name": "Changed", **change}), 400)["Error"]
    assert ok(team.key.get(primary))["Name"] == "Rapid Rafting"
