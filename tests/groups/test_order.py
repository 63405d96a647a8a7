"""A group's order and date: by time, in sections, with cameras' clocks set right."""

from datetime import UTC, datetime
from io import BytesIO

import pytest
from PIL import Image
from PIL.ExifTags import IFD, Base

from safelight.model.descriptions import Timing
from safelight_cli.sandbox import queues
from tests.support.pictures import picture
from tests.support.records import plant_photo
from tests.support.team import ok


def shot(time, serial="0001", day="2026:06:20"):
    exif, file = Image.Exif(), BytesIO()
    exif[Base.Model] = "R5"
    exif.get_ifd(IFD.Exif).update({Base.DateTimeOriginal: f"{day} {time}:00", Base.BodySerialNumber: serial})
    Image.open(BytesIO(picture((60, 40)))).save(file, "JPEG", exif=exif)
    return file.getvalue()


def at(time, day="2026-06-20"):
    return int(datetime.fromisoformat(f"{day}T{time}").replace(tzinfo=UTC).timestamp())


class Wedding:
    def __init__(self, team, **fields):
        self.team, self.staff = team, team.admin
        self.group = self.staff.new_group(**{"SortBy": "time"} | fields)
        self.path = f"/v1/Group/{self.group['GroupId']}"

    def add(self, name, content):
        return self.staff.upload(self.group, content, f"{name}.jpg")

    def plant(self, name, time=None, **fields):
        """As the first release stored it."""
        taken_at = time and f"2026-06-20T{time}:00"
        fields |= {"group_id": self.group["GroupId"], "filename": f"{name}.jpg", "taken_at": taken_at}
        return plant_photo(self.team, **fields).id

    def get(self, part=""):
        return ok(self.staff.get(self.path + part))

    def put(self, part="", status=200, **body):
        answer = ok(self.staff.put(self.path + part, json=body), status)
        queues.drain()
        return answer

    def section(self, name, *photo_ids):
        section_id = ok(self.staff.post(f"{self.path}/Section", json={"Name": name}))["SectionId"]
        if photo_ids:
            self.put(f"/Section/{section_id}/Photo", PhotoIds=photo_ids)
        return section_id

    def names(self):
        """The listing and the page must agree."""
        listed = [photo["SortOrder"] for photo in self.get("/Photo")["Photos"]]
        shown, after = [], ""
        while after is not None:
            query = {"limit": 2, "after": after}
            batch = ok(self.staff.get(f"/g/{self.group['Token']}/photos", params=query))
            shown, after = shown + [photo["name"] for photo in batch["photos"]], batch["next"]
        assert shown == listed
        return listed


def test_two_like_cameras_interleave_once_the_slow_one_is_shifted(team):
    wedding = Wedding(team)
    for name, content in {"A1": shot("14:00"), "A2": shot("14:20"), "B1": shot("13:10", "0002")}.items():
        wedding.add(name, content)
    wedding.add("0 scan", picture())
    assert (wedding.names(), wedding.get()["WhenUnix"]) == (["B1", "A1", "A2", "0 scan"], at("13:10"))

    wedding.put("/Camera", Camera="R5 #0002", ShiftSeconds=3600)
    later = wedding.add("B2", shot("13:30", "0002"))
    assert (wedding.names(), wedding.get()["WhenUnix"]) == (["A1", "B1", "A2", "B2", "0 scan"], at("14:00"))
    assert later["TakenUnix"] == at("14:30")
    cameras = [
        (each["Camera"], each["Count"], each["FirstUnix"]) for each in wedding.get("/Camera")["Cameras"]
    ]
    assert cameras == [("R5 #0001", 2, at("14:00")), ("R5 #0002", 2, at("14:10"))]
    wedding.put("/Camera", 400, Camera="R6", ShiftSeconds=1)

    wedding.put(SortBy="name")
    assert wedding.names() == ["0 scan", "A1", "A2", "B1", "B2"]


def shifts(wedding):
    fields = ("Count", "FirstUnix", "ShiftSeconds", "OtherShiftCount")
    return [tuple(each[name] for name in fields) for each in wedding.get("/Camera")["Cameras"]]


def times(wedding):
    return [photo["TakenUnix"] for photo in wedding.get("/Photo")["Photos"]]


@pytest.mark.parametrize("copies", [False, True], ids=["moved", "copied"])
@pytest.mark.parametrize("set_there", [0, 600])
def test_a_photo_keeps_its_correction_in_another_group_until_its_camera_is_set_there(team, copies, set_there):
    old, new = Wedding(team), Wedding(team)
    photo = old.add("early", shot("10:00"))
    new.add("late", shot("14:00"))
    new.put("/Camera", Camera="R5 #0001", ShiftSeconds=600)
    # Its job has yet to run.
    ok(team.admin.put(f"{old.path}/Camera", json={"Camera": "R5 #0001", "ShiftSeconds": 3600}))
    move = {"GroupId": new.group["GroupId"], "DoCopy": copies}
    assert ok(team.admin.put(f"/v1/Photo/{photo['PhotoId']}", json=move))["TakenUnix"] == at("11:00")
    new.add("other", shot("15:00", "0002"))
    new.put("/Camera", Camera="R5 #0002", ShiftSeconds=60)
    assert times(new) == [at("11:00"), at("14:10"), at("15:01")]
    assert shifts(new)[0] == (2, at("11:00"), 3600, 1)

    new.put("/Camera", Camera="R5 #0001", ShiftSeconds=set_there)
    assert times(new)[:2] == [at("10:00") + set_there, at("14:00") + set_there]
    assert shifts(new)[0] == (2, at("10:00") + set_there, set_there, 0)


def test_an_uncorrected_photo_takes_the_shift_of_the_group_that_it_is_moved_to(team):
    old, new = Wedding(team), Wedding(team)
    photo = old.add("early", shot("10:00"))
    new.add("late", shot("14:00"))
    new.put("/Camera", Camera="R5 #0001", ShiftSeconds=600)
    ok(team.admin.put(f"/v1/Photo/{photo['PhotoId']}", json={"GroupId": new.group["GroupId"]}))
    assert times(new) == [at("10:10"), at("14:10")]


def test_a_camera_names_the_offset_of_its_first_photo(team):
    wedding = Wedding(team)
    wedding.plant("abroad", "14:00", camera="R5", timing=Timing(0, 7200, is_own_zone=True))
    (camera,) = wedding.get("/Camera")["Cameras"]
    assert (camera["FirstUnix"], camera["UtcOffsetSeconds"]) == (at("12:00"), 7200)


def test_a_stray_old_photo_does_not_date_the_group_and_a_given_date_stays(team):
    wedding = Wedding(team)
    for content in (shot("00:00", day="2000:01:01"), shot("15:00"), shot("14:00")):
        wedding.add("photo", content)

    def listed_on(day):
        return [group["GroupId"] for group in ok(team.admin.get(f"/v1/Group?when={day}"))["Groups"]]

    assert (listed_on("2026-06-20"), listed_on("2000-01-01")) == ([wedding.group["GroupId"]], [])
    wedding.put(**wedding.get())
    assert (wedding.get()["WhenUnix"], wedding.get()["DatedByPhotos"]) == (at("14:00"), True)
    wedding.put(WhenUnix=at("09:00", "2026-07-01"))
    wedding.add("earlier", shot("13:00"))
    assert (listed_on("2026-06-20"), listed_on("2026-07-01")) == ([], [wedding.group["GroupId"]])
    wedding.put(DatedByPhotos=True)
    assert wedding.get()["WhenUnix"] == at("13:00")


def test_a_group_of_the_first_release_shows_whole_while_it_is_put_in_order_of_time(team):
    wedding = Wedding(team, SortBy="name")
    wedding.plant("a", "15:00"), wedding.plant("b", "14:00")
    ok(team.admin.put(wedding.path, json={"SortBy": "Time"}))
    assert sorted(wedding.names()) == ["a", "b"]
    queues.drain()
    assert wedding.names() == ["b", "a"]


@pytest.mark.parametrize(
    ("sort_by", "order"), [("time", ["loose", "c", "b", "a"]), ("name", ["loose", "a", "b", "c"])]
)
def test_sections_keep_their_photos_together(team, sort_by, order):
    wedding = Wedding(team, SortBy="name")
    a, b, c, _ = map(wedding.plant, ("a", "b", "c", "loose"), ("20:00", "15:00", "14:00", "23:00"))
    vows, party = wedding.section("Vows", b, c), wedding.section("Party", a)
    wedding.put(SortBy=sort_by)
    assert wedding.names() == order

    wedding.put(f"/Section/{party}", Name="Dancing")
    wedding.put(f"/Section/{vows}", 409, Name="dancing")
    assert wedding.section("PARTY") == party
    sections = wedding.put("/Section", SectionIds=[party, vows])["Sections"]
    assert [(each["Name"], each["Count"]) for each in sections] == [("Dancing", 1), ("Vows", 2)]
    wedding.put("/Section", 400, SectionIds=[party])
    wedding.put(f"/Section/{vows}/Photo", 400, PhotoIds=[a, plant_photo(team).id])

    ok(team.admin.delete(f"{wedding.path}/Section/{vows}"))
    assert len(wedding.names()) == 4
    queues.drain()
    assert [photo.get("SectionId") for photo in wedding.get("/Photo")["Photos"]] == [None, None, None, party]


def test_an_upload_lands_in_its_section_and_leaves_it_with_the_group(team):
    wedding, other = Wedding(team), Wedding(team)
    wanted = {"AddPhotos": 1, "FileNames": ["a.jpg"], "SectionIds": [wedding.section("Vows")]}
    assert "no section" in ok(team.admin.post(f"{other.path}/Photo", json=wanted), 400)["Error"]
    (slot,) = ok(team.admin.post(f"{wedding.path}/Photo", json=wanted))["AddedPhotos"]
    team.admin.http.put(slot["UploadUrl"], content=shot("14:00"))
    queues.drain()
    assert wedding.get("/Section")["Sections"][0]["Count"] == 1

    other.section("Another with the same number")
    moved = ok(team.admin.put(f"/v1/Photo/{slot['PhotoId']}", json={"GroupId": other.group["GroupId"]}))
    assert ("SectionId" in moved, other.get()["WhenUnix"]) == (False, at("14:00"))
