"""The list of the groups that can be restored."""

from safelight.foundation import clock, jobs
from safelight.foundation.storage import Key, commit
from safelight.stores import groups as store
from safelight.stores import photos
from safelight.stores.shelves import groups as group_shelves
from safelight.stores.shelves import store as shelves
from safelight.usecases.groups import restoring
from safelight_cli.sandbox import queues
from tests.support.pictures import picture
from tests.support.records import change_photo, plant_photo
from tests.support.team import ok

DELETED = "/v1/Group/Deleted"


def make(team, *names):
    return [team.member.new_group(Name=name, WhenUnix=1_700_000_000 + at) for at, name in enumerate(names)]


def test_a_deleted_group_is_in_the_trash_until_it_is_restored_or_too_old(team, later):
    first, second = make(team, "first", "second")
    for group in (second, first):
        ok(team.member.delete(f"/v1/Group/{group['GroupId']}"))
    trashed = ok(team.member.get(DELETED))["Groups"]
    assert [group["Name"] for group in trashed] == ["first", "second"]
    assert 0 <= clock.now() - trashed[0]["DeletedUnix"] < 600
    ok(team.member.post(f"/v1/Group/{first['GroupId']}/Restore"))
    assert [group["Name"] for group in ok(team.member.get(DELETED))["Groups"]] == ["second"]
    later(31 * clock.DAY)
    assert ok(team.member.get(DELETED))["Groups"] == []


def test_a_group_that_the_first_release_deleted_is_listed_by_the_upgrade(team):
    (group,) = make(team, "old")
    ok(team.member.delete(f"/v1/Group/{group['GroupId']}"))
    commit(store.groups.remove(Key(f"deleted#{team.id}", group["GroupId"])))
    assert ok(team.member.get(DELETED))["Groups"] == []
    restoring.list_if_deleted(store.find(group["GroupId"]))
    assert [each["Name"] for each in ok(team.member.get(DELETED))["Groups"]] == ["old"]


def restorable(team):
    return [group["Restorable"] for group in ok(team.admin.get(DELETED))["Groups"]]


def test_a_deleted_group_counts_only_the_photos_that_its_restore_brings_back(team):
    group = team.admin.new_group()
    path = f"/v1/Group/{group['GroupId']}"
    earlier, purged, alone, *_ = (team.admin.upload(group, picture(seed=n))["PhotoId"] for n in range(5))
    ok(team.admin.delete(f"/v1/Photo/{earlier}"))
    ok(team.admin.delete(path))
    assert restorable(team) == [4]
    queues.drain()
    assert restorable(team) == [4]
    ok(team.admin.delete(f"/v2/photos/{purged}?permanent=true"), 204)
    ok(team.admin.post(f"/v2/photos/{alone}/restore"))
    assert restorable(team) == [2]

    assert ok(team.admin.post(f"{path}/Restore"))["Restorable"] == 2
    queues.drain()
    assert ok(team.admin.get(path))["Count"] == 2
    assert ok(team.admin.post(f"{path}/Restore"))["Restorable"] == 0


def test_the_upgrade_counts_the_photos_that_an_earlier_release_deleted_with_their_group(team):
    (group,) = make(team, "old")
    planted = [plant_photo(team, group_id=group["GroupId"]).id for _ in range(3)]
    ok(team.admin.delete(f"/v1/Photo/{planted[0]}"))
    ok(team.admin.delete(f"/v1/Group/{group['GroupId']}"))
    queues.drain()
    change_photo(planted[1], awaits_group=False)
    change_photo(planted[2], awaits_group=False, deleted_with_group=None)
    for photo in photos.find_many(planted) * 2:
        restoring.count_with_group(photo)
    assert restorable(team) == [2]


def test_the_count_goes_once_the_group_and_its_photos_are_purged(team, later):
    (group,) = make(team, "gone")
    plant_photo(team, group_id=group["GroupId"])
    ok(team.admin.delete(f"/v1/Group/{group['GroupId']}"))
    queues.drain()
    for wait in (31 * clock.DAY, clock.DAY):
        later(wait)
        jobs.send_due()
        queues.drain()
    assert shelves.tallies(group_shelves.trashed(group["GroupId"])) == []
