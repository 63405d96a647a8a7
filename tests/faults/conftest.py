import contextlib
import copy

import pytest
from botocore.retries.standard import ExponentialBackoff

from safelight.foundation import clock
from safelight.foundation.storage import backoff
from safelight.foundation.telemetry import logger
from safelight_cli.sandbox import lambdas, queues
from tests.faults.audit import Audit
from tests.faults.scenarios import Shoot
from tests.support import storage


@pytest.fixture(autouse=True)
def leaving_nothing(operator):
    """Sweeps and erasures go through all that is stored, so each test would slow the next."""
    before = storage.set_aside()
    storage.put_back(copy.deepcopy(before))
    yield
    queues.drain()
    storage.empty()
    storage.put_back(before)


@pytest.fixture(autouse=True)
def quick_and_quiet(monkeypatch):
    monkeypatch.setattr(ExponentialBackoff, "delay_amount", lambda *_: 0)
    monkeypatch.setattr(backoff, "_FIRST_PAUSE", 0)
    monkeypatch.setattr(logger, "exception", lambda *_, **__: None)


@pytest.fixture
def later(sandbox, monkeypatch):
    """As the usual `later`, but a sweep that fails is run again, as Lambda does a scheduled event."""
    real_now, passed = clock.now, [0]
    monkeypatch.setattr(clock, "now", lambda: real_now() + passed[0])

    def move(seconds):
        queues.drain()
        passed[0] += seconds
        for _ in range(3):
            with contextlib.suppress(lambdas.FunctionError):
                queues.sweep()
                break
        queues.drain()

    return move


@pytest.fixture
def audit(later):
    later(clock.HOUR - clock.now() % clock.HOUR)  # A link ends on the hour, which must not strike mid-test.
    return Audit()


@pytest.fixture
def shoot(audit, team, later):
    """Whatever a test does with it, storage must then be sound, and be empty once all is purged."""
    made = Shoot(team, later)
    yield made
    later(2 * clock.DAY)
    audit.check()
    made.delete_groups()
    for _ in range(2):
        later(31 * clock.DAY)
    audit.check_nothing_is_left()
