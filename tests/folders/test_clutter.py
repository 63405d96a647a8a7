import pytest

from safelight.model.folders import clutter_in
from safelight_cli.uploading.contents import contents_of
from tests.support.folders import KEPT, PASSED_OVER, write


def laid_out(root, names):
    return write(root, dict.fromkeys(names, b""))


def test_a_bin_is_told_from_a_real_folder():
    assert [path for path in (*PASSED_OVER, *KEPT) if not clutter_in(path)] == list(KEPT)


@pytest.mark.parametrize("named", ["nas", "#recycle"])
def test_the_command_passes_over_clutter_below_the_folder_that_is_named(tmp_path, named):
    root = laid_out(tmp_path / named, (*PASSED_OVER, *KEPT))

    contents = contents_of(root)

    assert (set(contents.photos), contents.not_photos) == ({root / path for path in KEPT}, [])
    assert root / "Session" / "Trash" in contents.bins


def test_a_takeouts_trash_is_known_from_within(tmp_path):
    assert contents_of(laid_out(tmp_path / "Google Fotos", ["Papierkorb/a.jpg"])).photos == []
