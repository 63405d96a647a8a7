"""An edit redraws the renditions, leaves the original alone, and shows in every API."""

import io
import zipfile
from contextvars import Context
from dataclasses import replace

import pytest
from PIL import Image

import safelight_imaging as imaging
from safelight.access import Caller
from safelight.foundation import aws, clock, ids, jobs
from safelight.foundation.declaration import Bucket
from safelight.foundation.errors import Invalid, Unavailable
from safelight.model.edits import TURNS, Crop, Edit, Flip
from safelight.model.photo_jobs import RedrawPhoto
from safelight.model.photos import WATERMARKS, Point, Rendition
from safelight.stores import files
from safelight.stores import photos as store
from safelight.usecases.photos import changes
from safelight_cli.sandbox import queues
from safelight_functions.render import memory
from tests.collections.fylr import Collection
from tests.support.edits import by_pillow, difference, upright
from tests.support.pictures import SHARED_PHOTOS, needs_shared_photos, picture
from tests.support.team import ok

FILE = picture((300, 200))
CUT = Edit(90, Flip.HORIZONTAL, Crop(30, 20, 240, 100))
TURNED = Edit(180)


@pytest.fixture
def group(team):
    return team.key.new_group()


@pytest.fixture
def photo(team, group):
    return store.find(team.key.upload(group, FILE)["id"])


@pytest.fixture
def waiting(team, group):
    """A photo whose file is in the queue."""
    (slot,) = team.key.slots(group)
    team.key.send(slot, FILE)
    return store.find(ids.parse_id(slot["PhotoId"]))


@pytest.fixture
def during(monkeypatch):
    """`during(change)` makes the change once, between a drawing and its record."""

    def arrange(change):
        stage = files.stage

        def changing(*given):
            monkeypatch.setattr(files, "stage", stage)
            Context().run(change)  # As another request would, and not with render's permissions.
            return stage(*given)

        monkeypatch.setattr(files, "stage", changing)

    return arrange


@pytest.fixture
def shown(monkeypatch):
    """The edits that records have shown, in order."""
    edits, save = [], store.save

    def noting(before, after, *also, **options):
        saved = save(before, after, *also, **options)
        if after.renditions and after.renditions != before.renditions:
            edits.append(after.drawn_edit)
        return saved

    monkeypatch.setattr(store, "save", noting)
    return edits


def set_edit(photo, edit, **options):
    latest = store.find(photo.id)
    caller = Caller.api_key_of(photo.organisation_id)
    return changes.save(caller, latest, changes.with_edit(latest, edit), **options)


def drawn(photo, name=Rendition.LARGE):
    return files.read(store.find(photo.id).renditions[name])


def assert_shows(photo, edit):
    photo, expected = store.find(photo.id), by_pillow(upright(FILE), edit or Edit())
    assert (photo.edit, photo.drawn_edit, photo.picture[:2]) == (edit, edit, expected.size)
    assert difference(drawn(photo), expected) < 3
    assert Image.open(io.BytesIO(drawn(photo, Rendition.WATERMARK))).size == expected.size


def stored_media(photo):
    prefixes = (f"media/{photo.id}/", f"variants/{photo.id}/")
    pages = [aws.s3().list_objects_v2(Bucket=Bucket.MEDIA.address, Prefix=each) for each in prefixes]
    return {entry["Key"] for page in pages for entry in page.get("Contents", [])}


@needs_shared_photos
def test_every_api_gives_the_edited_picture_and_the_untouched_original(team, public, group):
    file = (SHARED_PHOTOS / "orientation/Landscape_6.jpg").read_bytes()
    before = store.find(team.key.upload(group, file)["id"])
    ok(team.key.put(f"/v1/images/{before.id}/focal-point", json={"x": 400, "y": 400}))
    edit = Edit(90, None, Crop(200, 300, 800, 400))
    expected = by_pillow(upright(file), edit)

    after = set_edit(before, edit)

    size, thumbhash = (400, 800), after.picture.thumbhash
    assert (after.original, thumbhash != before.file.thumbhash) == (before.original, True)
    picthrive = team.key.photo({"PhotoId": before.id})
    assert [picthrive[key] for key in ("Width", "Height", "Ratio", "ThumbHash")] == [*size, 0.5, thumbhash]
    assert picthrive["Hue"] == after.picture.palette[0] != before.file.palette[0]
    assert difference(team.key.download(picthrive["Medium"]), expected) < 5
    assert team.key.download(picthrive["Original"]) == file

    hail = ok(team.key.get(f"/v1/images/{before.id}"))
    assert (hail["original_width"], hail["original_height"], hail["thumbhash"]) == (*size, thumbhash)
    assert hail["focal_point"] == {"x": 300, "y": 200}

    px = ok(team.key.get(f"/v1/photos/{before.id}?image_size=20&include_store=1"))["photo"]
    assert (px["width"], px["height"], px["thumbhash"], px["store_width"]) == (*size, thumbhash, 1800)
    assert Image.open(io.BytesIO(team.key.download(px["image_url"]))).size == (150, 300)

    collection = Collection(team.admin)
    ok(collection.push(before.id))
    fylr = ok(collection.page())["objects"][0]["image"]
    assert (fylr["width"], fylr["height"], fylr["thumbhash"]) == (*size, thumbhash)

    (tile,) = ok(public.get(f"/g/{group['Token']}/photos"))["photos"]
    assert (tile["width"], tile["height"], tile["thumbhash"]) == (*size, thumbhash)
    assert ok(public.get(f"/g/{group['Token']}/outline"))["cover"]["focus"] == [75, 25]


def test_the_old_paths_and_variants_end_and_null_undoes_the_edit(team, public, photo):
    first = {name: drawn(photo, name) for name in Rendition}
    path = team.key.photo({"PhotoId": photo.id})["Medium"]
    public.download(f"{path}?w=100")

    edited = set_edit(photo, CUT)
    assert_shows(photo, CUT)
    queues.drain()

    assert stored_media(photo) == set(edited.renditions.values())
    assert {public.get(url).status_code for url in (path, f"{path}?w=100")} <= {403, 404}
    assert set_edit(photo, None).edited_picture is None
    assert {name: drawn(photo, name) for name in Rendition} == first


def test_without_at_once_the_redraw_is_queued(photo):
    saved = set_edit(photo, CUT, at_once=False)
    assert (saved.edit, saved.picture, saved.renditions) == (CUT, photo.picture, photo.renditions)
    queues.drain()
    assert_shows(photo, CUT)


@pytest.mark.parametrize("is_sent_again", [False, True])
def test_an_edit_whose_request_dies_is_drawn_by_its_repeat_or_later(photo, later, monkeypatch, is_sent_again):
    def busy(job):
        raise Unavailable("busy")

    with monkeypatch.context() as patch:
        patch.setattr(jobs, "run_now", busy)
        with pytest.raises(Unavailable):
            set_edit(photo, CUT)
    if is_sent_again:
        set_edit(photo, CUT)
    else:
        later(2 * clock.MINUTE)
    assert_shows(photo, CUT)


def test_an_edit_that_cannot_be_drawn_is_refused_and_taken_back(photo, monkeypatch):
    set_edit(photo, TURNED)
    monkeypatch.setattr(memory, "budget", lambda: 100_000)
    with pytest.raises(Invalid, match=r"edit: .* memory"):
        set_edit(photo, CUT)
    assert_shows(photo, TURNED)


def test_an_edit_is_checked_and_one_that_changes_nothing_is_none(photo):
    unfinished = replace(photo, original=None)
    for crop in (Crop(1, 0, 300, 200), Crop(0, 200, 1, 1)):
        with pytest.raises(Invalid, match=r"^edit\.crop: .* 300 by 200"):
            changes.with_edit(photo, Edit(crop=crop))
        assert changes.with_edit(unfinished, Edit(crop=crop)).edit == Edit(crop=crop)
    for wrong in (Edit(45), Edit(crop=Crop(-1, 0, 5, 5)), Edit(crop=Crop(0, 0, 5, 0))):
        with pytest.raises(Invalid, match=r"^edit\.(rotate|crop): "):
            changes.with_edit(unfinished, wrong)
    whole = Crop(0, 0, 300, 200)
    given = (None, Edit(), Edit(crop=whole), Edit(90, crop=whole))
    assert [changes.with_edit(replace(photo, edit=CUT), each).edit for each in given] == [None] * 3 + [
        Edit(90)
    ]


@pytest.mark.parametrize(
    ("asked", "kept"),
    [
        (CUT, CUT),
        (Edit(crop=Crop(250, 100, 999, 999)), Edit(crop=Crop(250, 100, 50, 100))),
        (Edit(90, crop=Crop(300, 0, 10, 10)), Edit(90)),
        (Edit(crop=Crop(0, 0, 999, 999)), None),
    ],
)
def test_a_waiting_photo_is_first_drawn_with_what_fits_of_its_edit(waiting, shown, asked, kept):
    set_edit(waiting, asked)
    queues.drain()
    assert_shows(waiting, kept)
    assert shown == [kept]
    assert store.find(waiting.id).file.thumbhash == imaging.examine(FILE).thumbhash


def test_an_edit_during_the_first_drawing_lets_no_unedited_rendition_show(waiting, during, shown):
    during(lambda: set_edit(waiting, CUT))
    queues.drain()
    assert_shows(waiting, CUT)
    assert shown == [CUT]
    assert stored_media(waiting) == set(store.find(waiting.id).renditions.values())


@pytest.mark.parametrize("last", [CUT, None])
def test_an_edit_during_a_redraw_wins(photo, during, shown, last):
    during(lambda: set_edit(photo, last, at_once=False))
    set_edit(photo, TURNED)
    assert_shows(photo, last)
    assert TURNED not in shown


def test_a_slow_new_watermark_does_not_put_back_what_was_cropped_out(team, group, photo, during):
    during(lambda: set_edit(photo, CUT))
    ok(team.key.put(f"/v1/Brand/{group['BrandId']}", json={"Name": "Another name"}))
    queues.drain()
    assert_shows(photo, CUT)


def test_a_new_watermark_is_drawn_on_the_edit(team, group, photo):
    edited = set_edit(photo, CUT)
    ok(team.key.put(f"/v1/Brand/{group['BrandId']}", json={"Name": "Another name"}))
    queues.drain()
    assert_shows(photo, CUT)
    assert {
        name for name, _ in store.find(photo.id).renditions.items() - edited.renditions.items()
    } == WATERMARKS


def test_an_edit_that_the_trash_overtook_is_drawn_by_the_restore(team, photo, during):
    during(lambda: ok(team.key.delete(f"/v1/Photo/{photo.id}")))
    assert set_edit(photo, CUT).renditions == {}
    ok(team.key.post(f"/v1/images/{photo.id}/restore"))
    assert_shows(photo, CUT)


def test_an_edit_during_a_restore_wins(team, photo, during, shown):
    ok(team.key.delete(f"/v1/Photo/{photo.id}"))
    during(lambda: set_edit(photo, CUT))
    ok(team.key.post(f"/v1/images/{photo.id}/restore"))
    assert shown == [CUT]


def test_a_copy_has_the_edit_and_can_undo_it(team, photo, shown):
    set_edit(photo, CUT)
    wanted = {"GroupId": team.key.new_group()["GroupId"], "DoCopy": True}
    copy = store.find(ids.parse_id(team.key.put(f"/v1/Photo/{photo.id}", json=wanted).json()["PhotoId"]))
    assert (copy.id != photo.id, shown) == (True, [CUT, CUT])
    assert_shows(copy, CUT)
    assert set_edit(copy, None).picture == photo.picture


def test_a_zip_holds_edited_renditions_and_the_unedited_original_and_full_size_jpeg(team, group):
    file = picture((300, 200), format="PNG")
    photo = set_edit(store.find(team.key.upload(group, file)["id"]), CUT)
    paths = team.key.photo({"PhotoId": photo.id})
    wanted = [{"File": paths[key], "FileName": key} for key in ("Medium", "Jpeg", "Original")]
    status = team.key.post(f"/v1/Group/{group['GroupId']}/Zip", json={"Photos": wanted}).json()["Status"]
    queues.drain()

    archive = zipfile.ZipFile(io.BytesIO(team.key.download(f"{status}/Download")))

    medium, jpeg, original = map(archive.read, archive.namelist())
    assert (medium, original) == (drawn(photo, Rendition.MEDIUM), file)
    assert difference(jpeg, upright(file)) < 3


@pytest.mark.parametrize(("point", "top"), [(Point(40, 30), 0), (Point(260, 30), 140), (Point(5, 190), 70)])
def test_squares_and_variants_follow_the_focal_point_or_the_centre_if_it_is_cut_off(team, photo, point, top):
    ok(team.key.put(f"/v1/images/{photo.id}/focal-point", json=point._asdict()))
    set_edit(photo, CUT)
    square = by_pillow(upright(FILE), CUT).crop((0, top, 100, top + 100))
    assert difference(drawn(photo, Rendition.SQUARE_SMALL), square) < 3
    path = team.key.photo({"PhotoId": photo.id})["Medium"]
    assert difference(team.key.download(f"{path}?ratio=1:1"), square) < 3


def test_hail_sets_a_focal_point_in_the_picture_that_it_shows(team, photo):
    set_edit(photo, CUT)
    path = f"/v1/images/{photo.id}/focal-point"
    assert "100 by 240" in team.key.put(path, json={"x": 101, "y": 0}).text

    assert ok(team.key.put(path, json={"x": 10, "y": 230}))["focal_point"] == {"x": 10, "y": 230}

    assert store.find(photo.id).focal_point == (260, 30)
    square = by_pillow(upright(FILE), CUT).crop((0, 140, 100, 240))
    assert difference(drawn(photo, Rendition.SQUARE_SMALL), square) < 3


@pytest.mark.slow
def test_the_large_square_of_a_crop_that_is_a_panorama_comes_from_the_original(team, group):
    file, edit = picture((2700, 1800)), Edit(crop=Crop(50, 600, 2600, 1100))
    photo = set_edit(store.find(team.key.upload(group, file)["id"]), edit)
    ok(team.key.put(f"/v1/images/{photo.id}/focal-point", json={"x": 5, "y": 5}))
    square = by_pillow(upright(file), edit).crop((0, 0, 1100, 1100))
    assert difference(drawn(photo, Rendition.SQUARE_MEDIUM), square) < 3
    assert store.find(photo.id).edited_picture == photo.edited_picture


@pytest.mark.parametrize("flip", [None, *Flip])
@pytest.mark.parametrize("rotate", TURNS)
def test_a_point_goes_where_its_pixel_goes_and_back(rotate, flip):
    edit, scene = Edit(rotate, flip, Crop(3, 2, 20, 10)), Image.new("L", (30, 20))
    scene.paste(255, (6, 4, 8, 6))
    left, top, _, _ = by_pillow(scene, edit).getbbox()
    assert edit.to_picture((7, 5), scene.size) == (left + 1, top + 1)
    assert edit.to_original((left + 1, top + 1), scene.size) == (7, 5)


def test_the_same_edit_again_keeps_the_paths(photo):
    edited = set_edit(photo, CUT)
    jobs.run_now(RedrawPhoto(photo.id))
    assert set_edit(photo, CUT).renditions == edited.renditions
