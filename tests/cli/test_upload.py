import re
from datetime import UTC, datetime

import httpx
import pytest
from PIL import ExifTags, Image
from typer.testing import CliRunner

from safelight.foundation import clock, limits
from safelight_cli.main import app
from safelight_cli.sandbox import queues
from safelight_cli.uploading import Client, client, folder, upload_folder
from safelight_cli.uploading.contents import contents_of
from tests.support.pictures import picture
from tests.support.team import ok
from tests.support.waiting import eventually


@pytest.fixture
def shoot(tmp_path):
    (tmp_path / "Río Trip" / "card 2").mkdir(parents=True)
    return tmp_path / "Río Trip"


@pytest.fixture
def upload(sandbox, team, workers, monkeypatch):
    monkeypatch.setattr(folder, "_POLL_SECONDS", 0.05)
    monkeypatch.setattr(client, "_PAUSES", (0, 0))

    def run(path, *options, token=team.member.secret, url=sandbox.url):
        return CliRunner().invoke(app, ["upload", str(path), "--url", url, "--token", token, *options])

    return run


def photos_of(team):
    (group,) = ok(team.key.get("/v1/Group"))["Groups"]
    return group["Name"], ok(team.key.get(f"/v1/Group/{group['GroupId']}/Photo"))["Photos"]


def test_a_folder_becomes_a_group_and_a_second_run_adds_only_what_is_new(team, shoot, upload):
    (shoot / "a.JPG").write_bytes(picture(seed=1))
    (shoot / "card 2" / "b.png").write_bytes(picture(seed=2, format="PNG"))
    (shoot / "._a.JPG").write_bytes(b"resource fork")
    (shoot / "notes.txt").write_text("bring towels")

    first = upload(shoot)
    (shoot / "c.jpg").write_bytes(picture(seed=3))
    second = upload(shoot)

    assert (first.exit_code, second.exit_code) == (0, 0)
    assert "2 photos added, 0 already there" in first.stdout
    assert "notes.txt: left out" in first.stderr
    assert "1 photo added, 2 already there" in second.stdout
    name, photos = photos_of(team)
    assert (name, sorted(photo["SortOrder"] for photo in photos)) == ("Río Trip", ["a", "b", "c"])


def test_a_bad_file_is_named_with_its_reason_while_the_rest_go_through(team, shoot, upload):
    (shoot / "good.jpg").write_bytes(picture())
    (shoot / "bad.jpg").write_text("not a photo")

    result = upload(shoot)

    assert result.exit_code == 1
    assert "bad.jpg: " in result.stderr
    assert "JPEG" in result.stderr
    assert len(photos_of(team)[1]) == 1


@pytest.mark.parametrize("large_bytes", [pytest.param(0, marks=pytest.mark.slow), folder.LARGE_BYTES])
def test_a_refused_file_is_named_on_each_run_but_sent_again_only_on_request(
    shoot, upload, monkeypatch, large_bytes
):
    monkeypatch.setattr(folder, "LARGE_BYTES", large_bytes)
    (shoot / "bad.jpg").write_text("not a photo")
    sent = []
    for name, put in (("put", Client.put), ("try_put", Client.try_put)):
        monkeypatch.setattr(Client, name, lambda *given, put=put: sent.append(given) or put(*given))

    first, second = upload(shoot), upload(shoot)

    (named,) = [line for line in first.stderr.splitlines() if "bad.jpg: " in line]
    assert (second.exit_code, named in second.stderr, len(sent)) == (1, True, 1)
    assert "1 file refused before: not sent again" in second.stderr
    assert (upload(shoot, "--add-again").exit_code, len(sent)) == (1, 2)


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"token": "wrong"}, "credential is wrong"), ({"url": "localhost"}, "must start with https://")],
)
def test_a_mistake_ends_with_its_cause(shoot, upload, options, cause):
    (shoot / "a.jpg").write_bytes(picture())

    result = upload(shoot, **options)

    assert (result.exit_code, cause in result.stderr) == (1, True)


class DropsPartTwoOnce(httpx.HTTPTransport):
    def __init__(self):
        super().__init__()
        self.parts = []

    def handle_request(self, request):
        if part := request.url.params.get("partNumber"):
            self.parts.append(part)
            if self.parts == ["1", "2"]:
                raise httpx.WriteError("The line dropped")
        return super().handle_request(request)


@pytest.mark.usefixtures("upload")
def test_a_large_file_goes_in_parts_and_only_a_lost_part_is_sent_again(sandbox, team, shoot, monkeypatch):
    monkeypatch.setattr(folder, "LARGE_BYTES", limits.MB)
    large = picture().ljust(11 * limits.MB, b"\0")
    (shoot / "large.jpg").write_bytes(large)
    line = DropsPartTwoOnce()

    report = upload_folder(
        Client(sandbox.url, team.key.secret, line), shoot, group=None, name=None, parallel=1
    )

    assert (report.failures, line.parts) == ({}, ["1", "2", "3", "2"])
    assert team.key.download(photos_of(team)[1][0]["Original"]) == large


@pytest.mark.parametrize("large_bytes", [pytest.param(0, marks=pytest.mark.slow), folder.LARGE_BYTES])
def test_a_run_stopped_while_rendering_and_run_again_doubles_nothing_and_brings_nothing_back(
    sandbox, team, shoot, upload, monkeypatch, large_bytes
):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(folder, "LARGE_BYTES", large_bytes)
    for seed in range(3):
        (shoot / f"{seed}.jpg").write_bytes(picture(seed=seed))
    sandbox.stop_workers()
    with monkeypatch.context() as stopped:
        stopped.setattr(folder, "_await_rendering", interrupt)
        assert [upload(shoot).exit_code for _ in range(2)] == [130, 130]
    sandbox.start_workers()
    assert upload(shoot).exit_code == 0
    queues.drain()
    first, *others = sorted(photos_of(team)[1], key=lambda photo: photo["SortOrder"])
    assert len(others) == 2

    ok(team.key.delete(f"/v1/Photo/{first['PhotoId']}"))
    assert "0.jpg: left out, as its photo was deleted" in upload(shoot).stderr
    assert len(photos_of(team)[1]) == 2
    assert "1 photo added, 2 already there" in upload(shoot, "--add-again").stdout


def taken(at, seed):
    exif = Image.Exif()
    exif.get_ifd(ExifTags.IFD.Exif)[ExifTags.Base.DateTimeOriginal] = f"2026:06:20 {at}:00"
    return picture(seed=seed, exif=exif)


def group_of(result):
    assert result.exit_code == 0, result.output
    queues.drain()
    return "/v1/Group/" + re.search(r"Group: (\S+)", result.stdout)[1]


def test_a_wedding_goes_by_time_in_sections_and_is_found_again_under_its_own_date_and_a_new_name(
    team, tmp_path, upload, later
):
    files = {
        "Vows/Z8/z.jpg": "14:00",
        "Vows/R5/a.jpg": "14:05",
        "Party/b.jpg": "20:00",
        "Tests/c.jpg": "21:00",
    }
    for seed, (name, at) in enumerate(files.items()):
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_bytes(taken(at, seed))

    path = group_of(upload(tmp_path))

    # A photo is ready a moment before it has dated its group.
    eventually(
        lambda: ok(team.key.get(path))["WhenUnix"] == datetime(2026, 6, 20, 14, tzinfo=UTC).timestamp()
    )
    group, photos = ok(team.key.get(path)), ok(team.key.get(f"{path}/Photo"))["Photos"]
    assert group["SortBy"] == "time"
    assert [photo["SortOrder"] for photo in photos] == ["z", "a", "b", "c"]
    ok(team.key.put(path, json={"Name": "Anna & Ben"}))
    ok(team.key.put(f"{path}/Section/{photos[0]['SectionId']}", json={"Name": "Ceremony"}))
    ok(team.key.delete(f"/v1/Photo/{photos[3]['PhotoId']}"))
    ok(team.key.delete(f"{path}/Section/{photos[3]['SectionId']}"))
    later(2 * clock.DAY)
    (tmp_path / "Vows" / "late.jpg").write_bytes(taken("14:02", seed=9))

    assert group_of(upload(tmp_path)) == path

    sections = ok(team.key.get(f"{path}/Section"))["Sections"]
    assert [(each["Name"], each["Count"]) for each in sections] == [("Ceremony", 3), ("Party", 1)]


def test_a_date_that_is_given_stands(team, shoot, upload):
    (shoot / "a.jpg").write_bytes(taken("14:00", seed=1))

    path = group_of(upload(shoot, "--date", "2026-07-01"))

    assert ok(team.key.get(path))["WhenUnix"] == datetime(2026, 7, 1, 12, tzinfo=UTC).timestamp()
    assert "--date can't be used" in upload(shoot, "--date", "2026-07-01", "--group", "x").stderr


def test_a_file_that_was_refused_for_want_of_room_is_taken_once_there_is_some(operator, team, shoot, upload):
    (shoot / "a.jpg").write_bytes(picture())
    ok(operator.put(f"/v1/organisations/{team.id}/cap", json={"bytes": 10}))
    assert "cap is 10 bytes" in upload(shoot).stderr

    ok(operator.put(f"/v1/organisations/{team.id}/cap", json={"bytes": None}))

    assert "1 photo added" in upload(shoot).stdout


def laid_out(root, *names):
    for name in names:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).touch()
    return root


@pytest.mark.parametrize(
    ("names", "sent"),
    [
        (["DSC_1.NEF", "dsc_1.jpg", "DSC_2.NEF"], ["dsc_1.jpg", "DSC_2.NEF"]),
        (["IMG_1.CR3", "IMG_1.HIF"], ["IMG_1.HIF"]),
        (
            ["Vows/RAW/1.arw", "Vows/JPEG/1.jpg", "Vows/2.jpg", "Vows/raw/2.arw"],
            ["Vows/2.jpg", "Vows/JPEG/1.jpg"],
        ),
        (["a/1.jpg", "b/1.nef"], ["a/1.jpg", "b/1.nef"]),
        (["PXL_1.RAW-01.COVER.jpg", "PXL_1.RAW-02.ORIGINAL.dng"], ["PXL_1.RAW-01.COVER.jpg"]),
    ],
)
def test_of_a_raw_and_jpeg_pair_only_the_jpeg_is_sent_unless_both_are_asked_for(tmp_path, names, sent):
    root = laid_out(tmp_path, *names)

    assert contents_of(root).photos == [root / name for name in sent]
    assert len(contents_of(root, with_raw=True).photos) == len(names)


@pytest.mark.parametrize(
    "sections",
    [
        {"DCIM/100CANON/1.jpg": None, "DCIM/100CANON/2.jpg": None},
        {"Day/Vows/Z8/1.jpg": "Vows", "Day/Party/2.jpg": "Party", "Day/3.jpg": None},
        {"JPEG/Vows/1.jpg": "Vows", "RAW/Party/2.nef": "Party"},
    ],
)
def test_sections_are_the_first_subfolders_that_tell_photos_apart(tmp_path, sections):
    found = contents_of(laid_out(tmp_path, *sections, "@eaDir/1.jpg/thumb.jpg", "MISC/log.txt"))

    assert {str(path.relative_to(tmp_path)): found.sections.get(path) for path in found.photos} == sections
