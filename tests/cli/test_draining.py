"""What every test that uploads and then looks relies on."""

import threading

from safelight.foundation.declaration import Queue
from safelight_cli.sandbox import queues
from tests.support.pictures import picture


def test_draining_waits_for_a_batch_that_a_poller_has_in_hand(team, workers, monkeypatch):
    (slot,) = team.admin.slots(team.admin.new_group())
    work_on, taken, drained = queues._work_on, threading.Event(), threading.Event()

    def slowly(queue, *rest):
        if queue is Queue.RENDER:
            taken.set()
            drained.wait(0.5)
        work_on(queue, *rest)

    monkeypatch.setattr(queues, "_work_on", slowly)
    team.admin.send(slot, picture())
    assert taken.wait(30)

    queues.drain()
    status = team.admin.photo(slot)["Status"]
    drained.set()

    assert status == "ready"
