"""`safelight upload` with sidecars, with a Takeout, and to a member's own library."""

import json
import re

import httpx
import pytest
from typer.testing import CliRunner

from safelight.foundation import limits
from safelight_cli.main import app
from safelight_cli.sandbox import queues
from safelight_cli.uploading import ApiError, Client, client, folder, library, offering, upload_to_library
from tests.files.makers import FILES
from tests.support import roll
from tests.support.folders import write
from tests.support.pictures import picture
from tests.support.team import ok

MOVING_IN = FILES / "moving-in"
GOOGLE = "Takeout/Google Photos"


@pytest.fixture
def upload(sandbox, team, workers, monkeypatch):
    monkeypatch.setattr(folder, "_POLL_SECONDS", 0.05)
    monkeypatch.setattr(library, "_POLL_SECONDS", 0.05)
    monkeypatch.setattr(client, "_PAUSES", (0, 0))

    def run(path, *options, by=None, status=0):
        token = (by or team.user).secret
        result = CliRunner().invoke(
            app, ["upload", str(path), "--url", sandbox.url, "--token", token, *options]
        )
        assert result.exit_code == status, (result.output, result.exception)
        return result

    return run


def said(caption, **more):
    fields = {"title": "", "description": caption, "photoTakenTime": {"timestamp": "1247400000"}}
    return json.dumps(fields | more).encode()


def pictures(*names):
    """Files of one name have the same bytes."""
    return {name: picture(seed=sum(name.rpartition("/")[2].encode())) for name in names}


def photos_of(who):
    return {photo["filename"]: photo for photo in roll.listed(who)}


def captions_of(who):
    return {name: photo["caption"] for name, photo in photos_of(who).items()}


def listed_albums(who):
    return ok(who.get("/v2/albums"))["items"]


def albums_of(who):
    def names_in(album):
        return [each["filename"] for each in ok(who.get(f"/v2/albums/{album['id']}/photos"))["items"]]

    return sorted((album["name"], names_in(album)) for album in listed_albums(who))


@pytest.mark.skipif(not MOVING_IN.exists(), reason="the shared files are missing")
@pytest.mark.parametrize("options", [(), ("--library",)])
def test_the_shared_folders_give_their_right_values(team, upload, options):
    expected = json.loads((MOVING_IN / "expected.json").read_text())

    results = [upload(MOVING_IN / name, *options, by=team.member) for name in ("takeout", "sidecar", "nas")]

    photos = photos_of(team.member)
    assert sorted(photos) == ["RIV_0101.dng", "kept.jpg", "scan-lock.jpg"]
    assert [each.stderr for each in results[:2]] == ["", ""]
    assert "#recycle: left out, as it is a recycle bin" in results[2].stderr
    scan, right = photos["scan-lock.jpg"], expected["takeout/scan-lock.jpg"]
    assert scan["taken_at"].startswith(right["taken_at"])
    assert all(scan[name] == right[name] for name in ("latitude", "longitude", "caption"))
    otter, right = photos["RIV_0101.dng"], expected["sidecar/RIV_0101.dng"]
    assert (otter["caption"], otter["keywords"]) == (right["caption"], right["keywords"])
    assert [each["id"] for each in ok(team.member.get("/v2/photos?search=otter"))["items"]] == [otter["id"]]


def test_a_takeout_in_three_archives_becomes_a_private_library_with_its_albums(team, tmp_path, upload):
    year, second, third = f"{GOOGLE}/Photos from 2009", "Takeout 2/Google Photos", f"part3/{GOOGLE}"
    names = (
        f"{year}/a.jpg",
        f"{year}/a(1).jpg",
        f"{year}/a-edited.jpg",
        f"{year}/bare.jpg",
        f"{year}/old.jpg",
    )
    in_albums = (
        f"{GOOGLE}/Rome_/a.jpg",
        f"{third}/Rome_/a(1).jpg",
        f"{GOOGLE}/Best/a.jpg",
        f"{GOOGLE}/Bin/x.jpg",
    )
    sidecars = {
        f"{second}/Photos from 2009/a.jpg.supplemental-metadata.json": said("First"),
        f"{third}/Photos from 2009/a.jpg.supplemental-metadata(1).json": said("Second"),
        f"{year}/old.jpg.json": said("Deleted", trashed=True),
        f"{year}/lost.jpg.json": said("Lost"),
        f"{year}/clip.mp4": b"video",
        f"{year}/clip.mp4.json": said("Video"),
        f"{second}/Rome_/metadata.json": json.dumps({"title": "Rome?", "description": "In May"}).encode(),
        f"{GOOGLE}/print-subscriptions.json": b"[]",
        "takeout-20260101T120000Z-004.zip": b"PK",
    }
    write(tmp_path, pictures(*names, *in_albums) | sidecars)

    first, again = upload(tmp_path, "--library"), upload(tmp_path, "--library")

    wanted = {"a.jpg": "First", "a(1).jpg": "Second", "a-edited.jpg": "First", "bare.jpg": None}
    assert captions_of(team.user) == wanted
    assert {photo["visibility"] for photo in photos_of(team.user).values()} == {"private"}
    assert albums_of(team.user) == [("Best", ["a.jpg"]), ("Rome?", ["a(1).jpg", "a.jpg"])]
    assert {(each["description"], each["link"]) for each in listed_albums(team.user)} == {
        ("", None),
        ("In May", None),
    }
    assert "4 photos added, 0 already there, 0 failed" in first.stdout
    assert "0 photos added, 4 already there, 0 failed.\n0 albums made, 2 already there" in again.stdout
    assert re.findall(r"[^/]+\.json: .{12}", first.stderr) == ["lost.jpg.json: no photo was"]
    for remark in (
        "004.zip: still packed",
        "old.jpg: left out, as it was in",
        "3 like it: no JSON was found",
    ):
        assert remark in first.stderr


@pytest.mark.parametrize("options", [(), ("--library",)])
def test_a_broken_sidecar_is_named_and_one_that_turns_up_later_is_applied(team, tmp_path, upload, options):
    write(tmp_path, pictures("a.jpg", "b.jpg") | {"a.jpg.json": b'{"title": ', "b.json": b'{"theme": 1}'})

    first = upload(tmp_path, *options, by=team.member, status=1)
    write(tmp_path, {"a.jpg.json": said("Mended"), "b.jpg.json": said("Late")})
    second = upload(tmp_path, *options, by=team.member)

    assert "a.jpg.json can't be read: it is not valid JSON" in first.stderr
    assert "b.json: left out" in first.stderr
    assert "2 photos added" in first.stdout
    assert "Sidecars applied to 2 photos" in second.stdout
    assert captions_of(team.member) == {"a.jpg": "Mended", "b.jpg": "Late"}


def test_no_photo_takes_anothers_json_and_two_peoples_albums_stay_apart(team, tmp_path, upload):
    long, ann, bob = "x" * 46, f"ann/{GOOGLE}/Rome", f"bob/{GOOGLE}/Rome"
    names = (f"{ann}/{long}A.jpg", f"{ann}/{long}B.jpg", f"{ann}/{long}C.jpg", f"{ann}/c.jpg", f"{ann}/c.JPG")
    files = {
        f"{ann}/{long}.json": said("B", title=f"{long}B and more.jpg"),
        f"{ann}/{long}(1).json": said("A", title=f"{long}A and more.jpg"),
        f"{ann}/c.JPG.json": said("Upper"),
        f"{bob}/c.jpg": picture(seed=1),
        f"{bob}/c.jpg.json": said("Bob's"),
        f"{ann}/metadata.json": b'{"title": "Rome", "date": {"timestamp": "1"}}',
        f"{bob}/metadata.json": b'{"title": "Rome", "date": {"timestamp": "2"}}',
    }

    upload(write(tmp_path, pictures(*names) | files), "--library")

    captions = sorted((each["filename"][-5:], each["caption"] or "") for each in roll.listed(team.user))
    assert captions == [
        ("A.jpg", "A"),
        ("B.jpg", "B"),
        ("C.jpg", ""),
        ("c.JPG", "Upper"),
        ("c.jpg", ""),
        ("c.jpg", "Bob's"),
    ]
    assert sorted(len(names) for _, names in albums_of(team.user)) == [1, 5]


def test_an_albums_title_that_turns_up_later_replaces_only_its_folders_name(team, tmp_path, upload):
    upload(write(tmp_path, pictures(f"{GOOGLE}/A_/a.jpg", f"{GOOGLE}/B_/b.jpg")), "--library")
    ok(team.user.patch(f"/v2/albums/{listed_albums(team.user)[1]['id']}", json={"name": "Mine"}))

    titles = {f"{GOOGLE}/{name}_/metadata.json": b'{"title": "Titled"}' for name in "AB"}
    upload(write(tmp_path, titles), "--library")

    assert albums_of(team.user) == [("Mine", ["b.jpg"]), ("Titled", ["a.jpg"])]


def test_a_name_alone_joins_no_albums_and_a_renamed_one_is_found(team, tmp_path, upload):
    write(
        tmp_path,
        pictures("Ann/Export/a.jpg", "Ann/Export/logo.jpg", "Bob/Export/b.jpg", "Bob/Export/logo.jpg"),
    )
    ok(team.user.post("/v2/albums", json={"name": "Export", "link": True}), 201)
    upload(tmp_path / "Ann" / "Export", "--library")
    anns, logo = f"/v2/albums/{listed_albums(team.user)[1]['id']}", photos_of(team.user)["logo.jpg"]["id"]
    upload(tmp_path / "Bob" / "Export", "--library")
    ok(team.user.patch(anns, json={"name": "Ann", "members": [str(team.member.id)]}))
    ok(team.user.post(f"{anns}/photos", json={"remove": [logo]}))

    upload(write(tmp_path, pictures("Ann/Export/c.jpg")), "--library")

    assert albums_of(team.user) == [
        ("Ann", ["a.jpg", "c.jpg"]),
        ("Export", []),
        ("Export", ["b.jpg", "logo.jpg"]),
    ]
    assert [album["external_id"] for album in listed_albums(team.member)] == [None], "A guest gets no mark"


def test_a_deleted_photo_stays_away_even_once_it_is_purged(team, tmp_path, upload):
    upload(write(tmp_path / "Day", pictures("a.jpg", "b.jpg", "c.jpg")), "--library")
    photos = photos_of(team.user)
    ok(team.user.delete(f"/v2/photos/{photos['a.jpg']['id']}"), 204)
    ok(team.user.delete(f"/v2/photos/{photos['b.jpg']['id']}?permanent=true"), 204)

    assert upload(tmp_path, "--library").stderr.count("left out, as its photo was deleted") == 2
    assert list(photos_of(team.user)) == ["c.jpg"]
    assert "2 photos added, 1 already there" in upload(tmp_path, "--library", "--add-again").stdout
    assert [(name, sorted(names)) for name, names in albums_of(team.user)] == [("Day", sorted(photos))]


class Line(httpx.HTTPTransport):
    """Notes each request. It is cut, as by Ctrl-C, once the server has taken the one of a given number."""

    def __init__(self, cut_after=None, answer=lambda request: None):
        super().__init__()
        self.requests, self.cut_after, self.answer = [], cut_after, answer

    def handle_request(self, request):
        self.requests.append(request)
        response = self.answer(request) or super().handle_request(request)
        if len(self.requests) == self.cut_after:
            raise KeyboardInterrupt
        return response

    def count(self, method, ending=""):
        return sum(each.method == method and each.url.path.endswith(ending) for each in self.requests)


@pytest.mark.usefixtures("upload")
def test_a_run_that_is_stopped_at_any_request_is_finished_by_the_next(sandbox, team, tmp_path, monkeypatch):
    write(tmp_path, pictures("A/a.jpg", "B/a.jpg") | {"A/a.jpg.json": said("Kept")})
    sandbox.stop_workers()
    monkeypatch.setattr(library.time, "sleep", lambda _: queues.drain())
    for cut_after in range(1, 30):
        who, line = team.hire(f"User{cut_after}", "user"), Line(cut_after)
        try:
            upload_to_library(Client(sandbox.url, who.secret, line), tmp_path, parallel=1)
            break
        except KeyboardInterrupt:
            queues.drain()
        again = Line()
        report = upload_to_library(Client(sandbox.url, who.secret, again), tmp_path, parallel=1)

        assert (report.failures, line.count("PUT") + again.count("PUT")) == ({}, 1)
        assert captions_of(who) == {"a.jpg": "Kept"}
        assert albums_of(who) == [("A", ["a.jpg"]), ("B", ["a.jpg"])]
    sandbox.start_workers()
    assert 10 < cut_after < 29


@pytest.mark.usefixtures("upload")
def test_files_go_in_batches_and_a_lost_part_or_a_dead_url_is_tried_again(
    sandbox, team, tmp_path, monkeypatch
):
    monkeypatch.setattr(offering, "LARGE_BYTES", limits.MB)
    large, lost = picture().ljust(11 * limits.MB, b"\0"), {"2": 500, None: 403}
    write(tmp_path, {"large.jpg": large} | {f"{seed}.jpg": picture(seed=seed) for seed in range(1, 13)})

    def lose_each_once(request):
        status = request.method == "PUT" and lost.pop(request.url.params.get("partNumber"), None)
        return httpx.Response(status) if status else None

    line = Line(answer=lose_each_once)
    report = upload_to_library(Client(sandbox.url, team.key.secret, line), tmp_path, parallel=1)

    assert (len(report.added), report.failures, len(report.albums)) == (13, {}, 1)
    assert (line.count("PUT"), line.count("POST", "/v2/photos"), line.count("GET")) == (17, 4, 2)
    assert team.key.download(photos_of(team.key)["large.jpg"]["urls"]["original"]) == large


def test_each_failure_is_named_with_its_cause_on_each_run(team, tmp_path, upload, monkeypatch):
    monkeypatch.setattr(limits, "UPLOAD_BYTES", limits.MB)
    bad = {"bad.jpg": b"no photo", "empty.jpg": b"", "huge.jpg": bytes(2 * limits.MB)}
    write(tmp_path, pictures("good.jpg") | bad)

    first, second = (upload(tmp_path, "--library", "--parallel", "1", status=1) for _ in range(2))

    for result in (first, second):
        assert re.search(
            r"bad.jpg: .*JPEG.*\n.*empty.jpg: this file is empty\n.*huge.jpg: .*1 MB", result.stderr
        )
    assert "1 file refused before" in second.stderr
    assert albums_of(team.user) == [(tmp_path.name, ["good.jpg"])]


def test_a_full_library_ends_the_run_early(operator, team, tmp_path, upload, monkeypatch):
    monkeypatch.setattr(offering, "_MOST_FAILURES_IN_A_ROW", 2)
    ok(operator.put(f"/v1/organisations/{team.id}/cap", json={"bytes": 10}))

    result = upload(
        write(tmp_path, pictures(*(f"{n}.jpg" for n in range(5)))), "--library", "--parallel", "1", status=1
    )

    assert result.stderr.count("has reached its cap") == 2
    assert "3 more files were not tried" in result.stderr


def test_a_key_that_may_only_upload_does_what_it_can(team, tmp_path, upload):
    write(tmp_path, pictures("a.jpg") | {"a.jpg.json": said("Kept")})
    group, kiosk = team.key.new_group()["GroupId"], team.limited_key("photo_upload")
    filler = team.limited_key("photo_upload", "library_read")

    assert "No album was made" in upload(tmp_path, "--library", by=kiosk).stderr
    assert "1 already there" in upload(tmp_path, "--library", by=kiosk).stdout
    assert "1 photo added" in upload(tmp_path, "--group", group, by=filler).stdout
    assert "1 already there" in upload(tmp_path, "--group", group, by=filler).stdout
    assert [photo["caption"] for photo in roll.listed(team.key)] == ["Kept", "Kept"]


def test_a_large_file_of_a_group_gets_its_sidecar(team, tmp_path, upload, monkeypatch):
    monkeypatch.setattr(folder, "LARGE_BYTES", 0)

    upload(write(tmp_path, pictures("a.jpg") | {"a.jpg.json": said("In parts")}), by=team.member)

    assert captions_of(team.member) == {"a.jpg": "In parts"}


def test_a_second_export_gets_its_own_group_and_is_told_how_to_join_the_first(team, tmp_path, upload):
    write(tmp_path, pictures("Ann/Export/a.jpg", "Bob/Export/b.jpg"))

    anns, bobs = (upload(tmp_path / name / "Export", by=team.member) for name in ("Ann", "Bob"))

    first, second = (re.search(r"Group: (\S+)", each.stdout)[1] for each in (anns, bobs))
    assert (first != second, anns.stderr, f"--group {first}" in bobs.stderr) == (True, "", True)
    ok(team.member.delete(f"/v1/Group/{second}"))
    assert "1 photo added" in upload(tmp_path / "Bob" / "Export", "--group", first, by=team.member).stdout


@pytest.mark.parametrize(
    "flag", [["--group", "x"], ["--name", "x"], ["--date", "2026-01-01"], ["--no-sections"]]
)
def test_a_groups_flag_is_refused_with_the_library(tmp_path, upload, flag):
    assert f"{flag[0]} is for a group" in upload(tmp_path, "--library", *flag, status=1).stderr


def test_albums_can_be_left_out_and_only_of_a_library(team, tmp_path, upload):
    upload(write(tmp_path, pictures("a.jpg")), "--library", "--no-albums")

    assert (list(photos_of(team.user)), albums_of(team.user)) == (["a.jpg"], [])
    assert "only with --library" in upload(tmp_path, "--no-albums", status=1).stderr


def test_a_takeout_that_is_still_packed_is_named(tmp_path, upload):
    write(tmp_path, {"takeout-001.tgz": b""})

    assert "takeout-001.tgz is still packed. Unpack" in upload(tmp_path, "--library", status=1).stderr
    assert "still packed" in upload(tmp_path / "takeout-001.tgz", "--library", status=2).stderr


def test_the_client_reads_problems_and_answers_with_no_body(sandbox, team):
    api = Client(sandbox.url, team.user.secret)
    path = "/v2/albums/" + api.call("POST", "/v2/albums", {"name": "A"})["id"]

    assert api.call("DELETE", path) is None
    with pytest.raises(ApiError, match="Album not found") as refused:
        api.call("GET", path)
    assert (refused.value.status, refused.value.code) == (404, "not_found")
