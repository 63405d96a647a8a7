"""With `--check-permissions`, a test fails if a function made a call that its role would not allow."""

import pytest

from tests.infra import aws_calls
from tests.infra.policies import refused
from tests.infra.templates import sandboxs_twin


def pytest_addoption(parser):
    parser.addoption(
        "--check-permissions",
        action="store_true",
        help="Check each AWS call of each function against the synthesized stack. Needs Node.",
    )


def pytest_configure():
    aws_calls.listen()


@pytest.fixture(scope="session", autouse=True)
def unchecked_calls(request):
    """Lasts the session, to take in what wider fixtures and background workers do between tests."""
    if not request.config.getoption("--check-permissions"):
        yield set()
        return
    with aws_calls.recording() as calls:
        yield calls
        _check(calls)


@pytest.fixture(autouse=True)
def calls_are_permitted(unchecked_calls):
    yield
    _check(unchecked_calls)


def _check(unchecked):
    calls = {unchecked.pop() for _ in range(len(unchecked))}
    missing = set()
    for layout in {call.layout for call in calls}:
        template = sandboxs_twin(str(layout), layout.large_posts, layout.extras)
        missing |= refused([call for call in calls if call.layout is layout], template)
    if missing:
        examples = {call._replace(key=None): str(call) for call in missing}
        lines = "\n".join(sorted(examples.values()))
        pytest.fail(
            f"AWS would refuse these calls. See the grants in foundation/declaration\n{lines}", pytrace=False
        )
