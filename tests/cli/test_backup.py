import json
import shutil

import pytest

from safelight.foundation.declaration import Table
from safelight_cli.backup import BackupError, export_to, exporting, import_from
from tests.support.pictures import picture
from tests.support.processes import safelight, serving
from tests.support.team import ok
from tests.support.waiting import eventually


def add_photo(client, group, seed):
    (slot,) = client.slots(group)
    client.send(slot, picture(seed=seed))
    return slot


def finished(client, slot):
    eventually(lambda: client.photo(slot)["Status"] == "ready")
    return client.photo(slot)


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    scratch = tmp_path_factory.mktemp("source")
    with serving(scratch) as (ready, client):
        group = client.new_group(Name="Río 川")
        photo = finished(client, add_photo(client, group, 1))
        path = f"/v1/Group/{group['GroupId']}"
        ok(client.put(path, json={"Listed": True}))
        ok(client.put(f"/v1/Brand/{group['BrandId']}", json={"VanityUrl": "rio"}))
        ok(client.post(f"{path}/Section", json={"Name": "Rapids"}))
        ok(
            client.post(
                f"{path}/Favourites", json={"Name": "Kim", "Key": "k" * 16, "PhotoIds": [photo["PhotoId"]]}
            )
        )
        group, small = ok(client.get(f"/v1/Group/{group['Token']}")), client.download(photo["Small"])
        result = safelight("export", scratch / "export", "--sandbox", ready["url"])
        assert (result.returncode, "1 original." in result.stdout) == (0, True), result.stderr
    return {
        "folder": scratch / "export",
        "token": ready["token"],
        "group": group,
        "photo": photo,
        "small": small,
    }


def test_an_import_restores_ids_tokens_and_links(exported, tmp_path):
    group, photo = exported["group"], exported["photo"]
    with serving(tmp_path) as (ready, newcomer):
        first, second = (safelight("import", exported["folder"], "--sandbox", ready["url"]) for _ in range(2))

        assert first.returncode == 0, first.stderr
        assert (second.returncode, "already here" in second.stderr) == (1, True)
        client = newcomer.with_secret(exported["token"])
        assert ok(client.get(f"/v1/Group/{group['Token']}")) == group
        assert "Río 川" in client.get("/b/rio").text
        for part, name in (("Section", "Rapids"), ("Favourites", "Kim")):
            assert name in client.get(f"/v1/Group/{group['GroupId']}/{part}").text
        assert client.download(photo["Small"]) == exported["small"]
        assert client.download(photo["Original"]) == picture(seed=1)


def edit_manifest(folder, **changes):
    path = folder / "manifest.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda folder: next(folder.glob("originals/*/*")).write_bytes(b"rot"), "has changed"),
        (lambda folder: next(folder.glob("media/*/*")).unlink(), "is missing"),
        (lambda folder: (folder / "manifest.json").unlink(), "not a finished export"),
        (lambda folder: edit_manifest(folder, version=2), "reads up to 1"),
        (lambda folder: edit_manifest(folder, files=[{"path": "media/../../x", "sha256": ""}]), "damaged"),
    ],
)
def test_a_damaged_export_is_refused_before_anything_is_written(exported, public, tmp_path, damage, cause):
    folder = shutil.copytree(exported["folder"], tmp_path / "copy")
    damage(folder)

    with pytest.raises(BackupError, match=cause):
        import_from(folder)

    ok(public.get(f"/v1/Group/{exported['group']['Token']}"), 404)


def test_an_export_keeps_out_of_other_files_and_earlier_exports(exported, tmp_path):
    (tmp_path / "media").mkdir()

    with pytest.raises(BackupError, match="holds other files"):
        export_to(tmp_path)
    assert "--update" in safelight("export", exported["folder"], "--sandbox", "unused").stderr


def test_an_export_of_changing_records_says_so(team, tmp_path, monkeypatch):
    def meanwhile():
        team.key.new_group()
        return []

    monkeypatch.setattr(exporting, "_objects", meanwhile)
    monkeypatch.setattr(exporting, "TABLES", [Table.GROUPS])

    with pytest.raises(BackupError, match="kept changing"):
        export_to(tmp_path)
    assert export_to(tmp_path, even_if_busy=True).settled is False


def test_a_stack_that_lacks_a_later_table_is_exported_all_the_same(team, tmp_path, monkeypatch):
    monkeypatch.delenv(Table.WEBHOOKS.variable)

    assert export_to(tmp_path / "export").rows > 0
