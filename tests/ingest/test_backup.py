"""An export holds what imports have taken."""

import pytest

from tests.cli.deployments import Deployments
from tests.support import roll
from tests.support.buckets import Folder
from tests.support.team import ok


@pytest.mark.slow
def test_after_a_restore_another_run_takes_only_the_rest(sandbox, public, tmp_path, monkeypatch):
    with Deployments(public, tmp_path, monkeypatch) as deployments:
        team = deployments.init()
        bucket = Folder(team.id)
        for name in ("Trip/kept.jpg", "Trip/purged.jpg"):
            bucket.put(name)
        bucket.take(team.key, albums="folders")
        purged = bucket.photos(team.key)["Trip/purged.jpg"]
        ok(team.key.delete(f"/v2/photos/{purged['id']}", params={"permanent": True}), 204)
        bucket.put("Trip/new.jpg")
        bucket.start(team.key, albums="folders")
        export = deployments.export()
        deployments.begin_anew()
        sandbox.ingest_from({})

        deployments.run("import", export)
        sandbox.ingest_from({team.id: [bucket.url]})

        assert bucket.take(team.key, albums="folders").counts("added", "already_there") == (1, 2)
        assert [each["photo_count"] for each in roll.listed(team.key, "/v2/albums")] == [2]
