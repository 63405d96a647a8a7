import os

import pytest

os.environ.setdefault("POWERTOOLS_LOG_LEVEL", "WARNING")
os.environ["BOTO_DISABLE_CRT"] = "true"  # No layer holds awscrt, so functions sign without it.

pytest.register_assert_rewrite("tests.faults.audit", "tests.faults.scenarios", "tests.faults.selling")
pytest_plugins = ["tests.support.fixtures", "tests.infra.permission_check", "tests.support.sentences"]

SLOW_FOLDERS = ("faults", "bad_input")
# Each goes through many cases of what quicker tests show once.
SLOW_FILES = (
    *("access/test_hiding", "access/test_leaks", "oauth/test_reach", "core/test_parts"),
    *("sales/test_keeping", "sales/test_paying_for_nothing", "archives/test_endings", "archives/test_jpegs"),
    *("cli/test_backup", "cli/test_demo", "cli/test_upload", "files/test_uploads", "render/test_edits"),
    *("infra/test_layers", "infra/test_options", "openapi/test_reference_page", "ordering/test_splicing"),
    *("pages/test_outline", "sales/test_cards", "access/test_limited_keys", "cli/test_residents"),
    *("access/test_restrictions", "core/test_starting", "docs/test_examples", "variants/test_variants"),
    *("cli/test_moving_in", "imaging/test_jpeg_endings", "files/test_moving_in_pixels"),
    "ingest/test_command",
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        needs_browser = "browser" in item.fixturenames and not item.get_closest_marker("main_job")
        folder = item.path.parent.name
        if needs_browser or folder in SLOW_FOLDERS or f"{folder}/{item.path.stem}" in SLOW_FILES:
            item.add_marker(pytest.mark.slow)
