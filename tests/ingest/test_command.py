"""`safelight ingest`."""

import pytest
from typer.testing import CliRunner

from safelight_cli.main import app
from tests.support import roll


@pytest.fixture
def ingest(sandbox, team, bucket):
    def run(*options, source=bucket.url):
        return CliRunner().invoke(
            app, ["ingest", source, "--url", sandbox.url, "--token", team.key.secret, *options]
        )

    return run


def test_it_prices_then_imports_and_names_what_failed(team, bucket, ingest, workers):
    bucket.put("Day 1/a.jpg")
    bucket.put("cut\x9b2J.jpg", b"\xff\xd8\xff")
    for number in range(12):
        bucket.put(f"{number}.txt", b"words")

    dry, real = ingest("--dry-run"), ingest("--albums", "folders")
    bucket.remove("cut\x9b2J.jpg")
    again = ingest()

    assert [each.exit_code for each in (dry, real, again)] == [0, 1, 0]
    assert "2 photos to add" in dry.output
    assert "It would cost under $0.01" in dry.output
    assert "1 photo added, 0 already there, 13 left out." in real.output
    assert "cut2J.jpg: " in real.output
    assert "2 more are left out" in real.output
    assert "0 photos added, 1 already there" in again.output
    assert [each["name"] for each in roll.listed(team.key, "/v2/albums")] == ["Day 1"]


def test_run_again_it_goes_on_with_the_import_that_it_paused(sandbox, team, bucket, ingest):
    bucket.put("a.jpg")

    assert ingest("--no-wait").exit_code == 0
    assert "is paused" in ingest("--pause", source=bucket.url.removesuffix("/")).output
    assert "has another --visibility" in ingest("--visibility", "public").output
    sandbox.start_workers()
    try:
        assert "1 photo added" in ingest().output
    finally:
        sandbox.stop_workers()

    assert len(roll.listed(team.key, "/v2/imports")) == 1
    assert "No import of" in ingest("--pause").output


@pytest.mark.parametrize(("source", "cause"), [("./photos", "s3://bucket"), ("s3://elsewhere", "ingestFrom")])
def test_a_wrong_source_is_refused_with_its_cause(ingest, source, cause):
    result = ingest(source=source)

    assert (result.exit_code, cause in result.output) == (1, True)
