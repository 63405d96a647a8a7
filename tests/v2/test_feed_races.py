"""The feed misses nothing, though writers pause before they commit, die after, and disagree on the time.

A pause is made from a seed: the paused request's own thread runs other requests, and followers' reads, to
their ends. So each interleaving is one that two Lambdas could have.
"""

import os
import random
import threading
from contextlib import suppress
from contextvars import Context

import pytest

from safelight.foundation import clock, jobs
from safelight.foundation.storage import writes
from safelight.model.visibility import Visibility
from safelight.stores import feed_log
from safelight_cli.sandbox import lambdas
from tests.support.records import plant_photo
from tests.support.roll import Follower, described, new_album
from tests.support.team import ok

SKEWS = (-3600, -30, 0, 30, 600)


class Race:
    def __init__(self, team, seed):
        self.team, self.random = team, random.Random(seed)
        self.owners = [team.member, team.hire("Uma", "user")]
        self.guests = [team.colleague, team.hire("Finn", "user")]
        self.followers = [
            Follower(each, limit=3) for each in (*self.owners, *self.guests, team.admin, team.key)
        ]
        self.category = ok(team.key.post("/gallery/categories", json={"name": "Trips"}), 201)["id"]
        self.place = ok(
            team.member.post("/gallery/albums", json={"name": "Raft", "category": self.category}), 201
        )["id"]
        self.photos = {owner: [self.plant(owner) for _ in range(4)] for owner in self.owners}
        self.secrets = {self.plant(owner): owner for owner in self.owners}
        self.albums = {
            owner: [
                new_album(owner, *({"id": each} for each in self.photos[owner][:2]), members=self.guests)[
                    "id"
                ]
            ]
            for owner in self.owners
        }
        self.skew, self.pauses, self.deaths, self._pausing = 0, 0, 0, threading.Lock()

    def plant(self, owner, **fields):
        return str(plant_photo(self.team, owner, **{"visibility": Visibility.PRIVATE} | fields).id)

    def pausing(self, call):
        def paused(*args, **options):
            if (
                lambdas.running.get()
                and self.random.random() < 0.25
                and self._pausing.acquire(blocking=False)
            ):
                try:
                    self.pauses += 1
                    for _ in range(self.random.randint(1, 3)):
                        Context().run(self.write)  # As no part of the paused function.
                        self.random.choice(self.followers).step()
                finally:
                    self._pausing.release()
            return call(*args, **options)

        return paused

    def dying(self, at_once):
        """The change commits, and its function is gone before it has told anyone."""

        def stored(job, task):
            dies = self.random.random() < 0.1
            self.deaths += dies
            write = at_once(job, task)
            return writes.Write(write.verb, write.request) if dies else write

        return stored

    def write(self):
        choose, team = self.random.choice, self.team
        owner = choose(self.owners)
        photo, album = choose(self.photos[owner]), choose(self.albums[owner])
        some = [str(each.id) for each in self.guests if choose((True, False))]
        posted = {"place_id": self.place, "visibility": Visibility.ORGANISATION}
        privacy = {
            "privacy": choose(("public", "private", "restricted")),
            "approvedMembers": [team.colleague.id],
        }
        changes = [
            lambda: owner.patch(f"/v2/photos/{photo}", json={"caption": str(self.random.random())}),
            lambda: owner.patch(f"/v2/photos/{photo}", json={"visibility": choose(list(Visibility))}),
            lambda: team.admin.put(f"/v1/images/{photo}", json={"hidden": choose((True, False))}),
            lambda: owner.delete(f"/v2/photos/{photo}"),
            lambda: team.admin.delete(f"/v1/images/{photo}/purge"),
            lambda: self.photos[owner].append(self.plant(owner)),
            lambda: self.photos[team.member].append(self.plant(team.member, **posted)),
            lambda: owner.post(
                "/v2/photos", json={"files": [described(self.random.randbytes(8), albums=[album])]}
            ),
            lambda: owner.post(f"/v2/albums/{album}/photos", json={"add": [photo]}),
            lambda: owner.post(f"/v2/albums/{album}/photos", json={"remove": [photo]}),
            lambda: owner.put(
                f"/v1/users/{owner.id}/galleries/{album}/items", json={"add": {"photos": [photo]}}
            ),
            lambda: owner.patch(f"/v2/albums/{album}", json={"members": some}),
            lambda: owner.patch(f"/v2/albums/{album}", json={"shares": choose(("renditions", "originals"))}),
            lambda: self.replace_album(owner, album),
            lambda: team.member.post(f"/gallery/albums/{self.place}", json=privacy),
            lambda: self.secrets[secret := choose(list(self.secrets))].patch(
                f"/v2/photos/{secret}", json={"caption": photo}
            ),
        ]
        outer, self.skew = self.skew, choose(SKEWS)
        response = choose(changes)()
        if response is not None:  # For the report of a failure.
            print(
                "  " * self._pausing.locked(),
                response.request.method,
                response.url.path,
                response.request.content,
                response.status_code,
            )
        self.skew = outer
        assert response is None or response.status_code < 500, response.text

    def replace_album(self, owner, album):
        self.albums[owner].append(new_album(owner, members=self.guests)["id"])
        with suppress(ValueError):
            self.albums[owner].remove(album)
        return owner.delete(f"/v2/albums/{album}")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(int(os.environ.get("FEED_SEEDS", "6"))))
def test_each_followers_copy_ends_as_the_truth(team, monkeypatch, later, seed):
    race = Race(team, seed)
    monkeypatch.setattr(feed_log, "_PAGE_HINTS", 4)
    for _ in range(3):
        with monkeypatch.context() as patched:
            now = clock.now
            patched.setattr(clock, "now", lambda now=now: now() + race.skew)
            patched.setattr(writes, "_send", race.pausing(writes._send))
            patched.setattr(feed_log, "_update", race.pausing(feed_log._update))
            patched.setattr(jobs, "at_once", race.dying(jobs.at_once))
            for _ in range(8):
                race.write()
                race.random.choice(race.followers).sync()
        later(clock.HOUR)

        for follower in race.followers:
            follower.sync()
            assert follower.differences() == {}, race.followers.index(follower)

    assert min(race.pauses, race.deaths) > 0
    for follower in race.followers[:4]:
        assert not follower.heard_of & {
            each for each, owner in race.secrets.items() if owner is not follower.client
        }
