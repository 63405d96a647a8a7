"""Members back up, share and lose their rights in any order. Each sees and hears what the manual says."""

from dataclasses import dataclass, field

import pytest
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from safelight.foundation import clock
from safelight_cli.sandbox import queues
from tests.cli.deployments import Deployments
from tests.faults import quick_clips
from tests.files.makers import xmp
from tests.stateful.test_business import FIRST_SEED, LAST_SEED, among, files_of_the_next, one
from tests.support import roll
from tests.support.buckets import Folder
from tests.support.team import ok

pytestmark = pytest.mark.slow

LEVELS = ("renditions", "positions", "originals")


@dataclass(eq=False)
class Person:
    client: object
    role: str
    is_active: bool = True
    could_see: set = field(default_factory=set)

    def __post_init__(self):
        self.follower = roll.Follower(self.client, limit=5)


@dataclass(eq=False)
class Photo:
    id: str
    author: Person
    is_private: bool = True
    is_trashed: bool = False
    is_held: bool = False
    plays: bool = False
    is_live: bool = False


@dataclass(eq=False)
class Album:
    id: str
    owner: Person
    guests: set = field(default_factory=set)
    photos: list = field(default_factory=list)
    """In order, with those in the trash: their places are kept."""
    level: int = 0
    was_shared_as_admin: bool = False

    def shows(self, photo):
        keeps = photo.author is self.owner or (self.owner.role == "admin" and self.was_shared_as_admin)
        return photo in self.photos and self.owner.is_active and keeps


class Sharing(RuleBasedStateMachine):
    def __init__(self, deployments):
        super().__init__()
        deployments.begin_anew()
        self.deployments, self.team = deployments, deployments.init()
        self.team.hire("Founder", "admin")
        roles = ("user", "user", "member", "admin")
        self.people = [Person(self.team.hire(f"P{n}", role), role) for n, role in enumerate(roles)]
        self.photos, self.albums, self.holds = [], [], False
        for number in range(len(roles)):
            self.back_up(number)
            if number % 2:
                self.switch_holding_and_back_up(number)
            self.make_album(number, [number + 1])

    def active(self):
        return [person for person in self.people if person.is_active]

    def in_use(self):
        return [album for album in self.albums if album.owner.is_active]

    def editable(self):
        return [photo for photo in self.photos if photo.author.is_active]

    def level_for(self, person, photo):
        """None if they don't see it."""
        if person is photo.author or person.role == "admin":
            return 2
        if photo.is_trashed or photo.is_held:
            return None
        if person.role != "user" and not photo.is_private:
            return 2
        return max(
            (each.level for each in self.albums if person in each.guests and each.shows(photo)), default=None
        )

    @rule(author=one)
    def back_up(self, author):
        author = among(self.active(), author)
        files = files_of_the_next(len(self.photos), roll.new_picture())
        sent = {ending: self.send(author, content, f"a.{ending}") for ending, content in files.items()}
        photo_id, is_live = sent.get("jpg") or sent["mov"], len(files) == 2
        self.photos.append(
            photo := Photo(photo_id, author, is_held=self.holds, plays="mov" in files, is_live=is_live)
        )
        for person in self.people:  # Until it joined, a motion was a photo like its still.
            if self.level_for(person, photo) is not None:
                person.could_see |= {*sent.values()}

    def send(self, author, content, filename):
        item = roll.offer(author.client, content, filename=filename, latitude=1.0, longitude=2.0)
        ok(roll.send(author.client, item, content))
        queues.drain()
        return item["id"]

    @rule(author=one)
    def import_for(self, author):
        author, bucket = among(self.active(), author), Folder(self.team.id)
        bucket.put("a.jpg", roll.new_picture(xmp=xmp(exif_GPSLatitude="1", exif_GPSLongitude="2")))
        bucket.take(self.team.key, author=str(author.client.id))
        (photo,) = roll.listed(self.team.key, external_id=f"{bucket.prefix}a.jpg")
        self.photos.append(Photo(photo["id"], author, is_held=self.holds))

    @rule(author=one)
    def switch_holding_and_back_up(self, author):
        self.holds = not self.holds
        ok(self.team.key.patch("/v2/organisation", json={"hold_uploads": self.holds}))
        self.back_up(author)

    @precondition(lambda self: any(photo.is_held for photo in self.photos))
    @rule(photo=one)
    def approve(self, photo):
        photo = among([each for each in self.photos if each.is_held], photo)
        answer = self.team.key.patch(f"/v2/photos/{photo.id}", json={"moderation": "approved"})
        ok(answer, 409 if photo.is_trashed else 200)
        photo.is_held = photo.is_trashed

    @precondition(editable)
    @rule(photo=one, trashes=st.booleans())
    def change_photo(self, photo, trashes):
        photo = among(self.editable(), photo)
        path = f"/v2/photos/{photo.id}"
        if photo.is_trashed:
            ok(self.team.key.post(f"{path}/restore"))
            photo.is_trashed = False
        elif trashes:
            ok(photo.author.client.delete(path), 204)
            photo.is_trashed = True
        else:
            photo.is_private = not photo.is_private
            ok(
                photo.author.client.patch(
                    path, json={"visibility": "private" if photo.is_private else "organisation"}
                )
            )

    @rule(owner=one, guests=st.lists(one, max_size=3))
    def make_album(self, owner, guests):
        owner = among(self.active(), owner)
        album = Album(roll.new_album(owner.client)["id"], owner)
        self.albums.append(album)
        self.set_guests(album, guests, 0)
        for photo in self.photos:
            if photo.author is owner and not photo.is_trashed:
                self.toggle(album, photo)

    @precondition(in_use)
    @rule(album=one, guests=st.lists(one, max_size=3), level=st.integers(0, 2))
    def share(self, album, guests, level):
        self.set_guests(among(self.in_use(), album), guests, level)

    def set_guests(self, album, numbers, level):
        guests = {among(self.people, each) for each in numbers} - {album.owner}
        members = [str(each.client.id) for each in guests]
        ok(
            album.owner.client.patch(
                f"/v2/albums/{album.id}", json={"members": members, "shares": LEVELS[level]}
            )
        )
        album.was_shared_as_admin |= bool(guests - album.guests) and album.owner.role == "admin"
        album.guests, album.level = guests, level

    @precondition(lambda self: self.in_use() and self.photos)
    @rule(album=one, photo=one)
    def add_or_remove(self, album, photo):
        self.toggle(among(self.in_use(), album), among(self.photos, photo))

    add_or_remove_again = add_or_remove

    def toggle(self, album, photo):
        is_allowed = photo in album.photos or (
            self.level_for(album.owner, photo) is not None and not photo.is_trashed
        )
        change = {"remove" if photo in album.photos else "add": [photo.id]}
        ok(album.owner.client.post(f"/v2/albums/{album.id}/photos", json=change), 200 if is_allowed else 400)
        if is_allowed:
            (album.photos.remove if photo in album.photos else album.photos.append)(photo)

    @precondition(in_use)
    @rule(album=one)
    def delete_album(self, album):
        self.albums.remove(album := among(self.in_use(), album))
        ok(album.owner.client.delete(f"/v2/albums/{album.id}"), 204)

    @rule(person=one, role=st.sampled_from(["user", "member", "admin"]), is_active=st.booleans())
    def change_standing(self, person, role, is_active):
        person = among(self.people, person)
        person.role, person.is_active = role, is_active or self.active() == [person]
        ok(
            self.team.key.put(
                f"/v1/users/{person.client.id}", json={"role": role, "active": person.is_active}
            )
        )

    @precondition(lambda self: len(self.active()) > 2)
    @rule(person=one)
    def erase(self, person):
        self.people.remove(person := among(self.people, person))
        ok(self.team.key.delete(f"/v1/users/{person.client.id}"), 204)
        person.is_active = False
        self.albums = [album for album in self.albums if album.owner is not person]
        self.photos = [photo for photo in self.photos if photo.author is not person or person.role != "user"]

    @rule()
    def export_and_import(self):
        self.deployments.move()
        for person in self.active():
            assert person.follower.restart_if_told(), "No cursor outlives an import"

    @invariant()
    def each_sees_and_has_heard_what_the_model_says(self):
        queues.drain()
        for person in self.people:
            levels = {photo.id: self.level_for(person, photo) for photo in self.photos}
            photos = {each: level for each, level in levels.items() if level is not None}
            albums = {album.id for album in self.albums if person is album.owner or person in album.guests}
            person.could_see |= {*photos, *albums}
            if person.is_active:
                self.check(person, photos, albums)

    @invariant()
    def each_album_keeps_its_order(self):
        for album in self.in_use():
            listed = roll.ids(roll.listed(album.owner.client, f"/v2/albums/{album.id}/photos", fields="id"))
            own = {photo.id for photo in self.photos if photo.author is album.owner}
            live = [photo.id for photo in album.photos if not photo.is_trashed]
            assert listed == [each for each in live if each in own or each in listed]

    def check(self, person, photos, albums):
        follower = person.follower
        follower.restart_if_told()
        follower.sync()
        given = {
            each: (thing["latitude"] is not None)
            + ("original" in thing["urls"] or thing["state"] == "trashed")
            for each, thing in follower.copy.items()
            if "state" in thing
        }
        assert (given, follower.copy.keys() - given.keys()) == (photos, albums), (
            "Each gets what is theirs to see"
        )
        for photo in (each for each in self.photos if each.id in photos and not each.is_trashed):
            urls = follower.copy[photo.id]["urls"]
            assert ("video" in urls, "motion" in urls) == (
                photo.plays,
                photo.is_live and "original" in urls,
            ), "Whoever sees a clip plays it, and the motion goes with the original"
        assert follower.differences() == {}, "The feed and the lists agree"
        assert follower.heard_of <= person.could_see, "No one hears of what they never saw"
        counted = sum(month["count"] for month in roll.listed(person.client, "/v2/timeline"))
        assert counted == sum(thing.get("state") == "ready" for thing in follower.copy.values())


@pytest.mark.parametrize("number", range(int(FIRST_SEED), int(LAST_SEED or FIRST_SEED) + 1, 2))
def test_whatever_members_share_each_sees_what_is_theirs(
    public, with_video, later, tmp_path, monkeypatch, number
):
    quick_clips.stand_in(monkeypatch)
    later(clock.HOUR - clock.now() % clock.HOUR)  # A link to a motion changes on the hour.
    options = settings(
        max_examples=2,
        stateful_step_count=25,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    with Deployments(public, tmp_path, monkeypatch) as deployments:
        run_state_machine_as_test(seed(number)(lambda: Sharing(deployments)), settings=options)
