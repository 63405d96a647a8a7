import pytest

from safelight.access import Caller
from safelight.foundation import aws, clock, jobs
from safelight.foundation.errors import Invalid
from safelight.model.accounts import CapReached
from safelight.model.photo_jobs import DevelopUpload
from safelight.stores import accounts, incoming
from safelight.usecases.accounts import usage
from safelight.usecases.photos import intake
from safelight_cli.sandbox import queues
from safelight_functions.render import developing
from tests.support.pictures import picture
from tests.support.records import plant_photo
from tests.support.team import ok

SIZE = len(picture())


def cap(team, member, **limits):
    return ok(team.admin.put(f"/v1/users/{member.id}/cap", json=limits))["cap"]


def draft_by(member):
    return intake.draft(Caller.member(accounts.find_user(member.id)), "a.jpg")


def test_a_members_usage_is_their_own_photos_with_their_trash(team):
    plant_photo(team, team.user, is_weighed=True, anonymous=True)
    plant_photo(team, team.user, is_weighed=True, deleted_at=clock.now(), renditions={})
    for author in (team.member, None):
        plant_photo(team, author, is_weighed=True)

    assert ok(team.user.get(f"/v1/users/{team.user.id}/usage")) == {
        "photos": 2,
        "photos_in_trash": 1,
        "bytes": 2000,
        "cap": {"photos": None, "bytes": None},
    }
    assert usage.of_owner(team.id, None).photos == 4


def test_a_members_usage_reads_no_one_elses_counts(team):
    for author in (team.user, team.member, team.colleague):
        plant_photo(team, author)
    user, read, events = accounts.find_user(team.user.id), [], aws.dynamodb().meta.events

    def count(parsed, **_):
        read.extend(parsed["Items"])

    events.register("after-call.dynamodb.Query", count)
    try:
        assert usage.of_owner(team.id, user).photos == 1
    finally:
        events.unregister("after-call.dynamodb.Query", count)
    assert len(read) == 1


def test_a_cap_changes_limit_by_limit_and_is_in_the_audit_trail(team):
    assert cap(team, team.user, photos=5) == {"photos": 5, "bytes": None}
    assert cap(team, team.user, bytes=9) == cap(team, team.user, bytes=9) == {"photos": 5, "bytes": 9}
    assert cap(team, team.user, photos=None) == {"photos": None, "bytes": 9}

    entries = ok(team.key.get(f"/v1/organisations/{team.id}/audit?action=member.cap_changed"))["entries"]
    assert [each["subject"] for each in entries] == [str(team.user.id)] * 3


def test_a_cap_comes_with_a_new_member_and_is_never_ignored(team):
    path, fields = f"/v1/organisations/{team.id}/members", {"first_name": "Kim", "email": "kim@example.com"}
    for wrong in ({"cap": {"photo": 1}}, {"cap": {"photos": -1}}, {"cap": 5}, {"quota": 5}):
        ok(team.key.post(path, json=fields | wrong), 400)

    made = ok(team.key.post(path, data=fields | {"role": "user", "cap[photos]": "7"}), 201)

    ok(team.key.put(f"/v1/users/{made['id']}", json={"cap": {"photos": 1}}), 400)
    assert ok(team.key.get(f"/v1/users/{made['id']}/usage"))["cap"] == {"photos": 7, "bytes": None}


def test_a_members_cap_refuses_their_uploads_and_copies_and_no_one_elses(team):
    member, group = team.member, team.member.new_group()
    photo = member.upload(group)
    cap(team, member, photos=1)

    for refused in (
        member.post(f"/v1/Group/{group['GroupId']}/Photo", json={"AddPhotos": 1}),
        member.post("/v1/uploads", json={"filename": "a.jpg", "size": 5, "group": group["GroupId"]}),
        member.post(f"/v1/organisations/{team.id}/images", files={"image": ("a.jpg", picture())}),
        team.key.put(f"/v1/Photo/{photo['PhotoId']}", json={"GroupId": group["GroupId"], "DoCopy": True}),
    ):
        assert (refused.status_code, "account's cap is 1 photos" in refused.text) == (400, True)
    assert len(team.colleague.slots(group)) == 1


def test_uploads_that_began_below_a_users_cap_do_not_pass_it(team):
    cap(team, team.user, bytes=SIZE)
    for photo in intake.reserve([draft_by(team.user), draft_by(team.user)]):
        team.user.send({"UploadUrl": incoming.upload_url(photo.id)}, picture())
        queues.drain()

    assert "cap is" in ok(team.user.get(f"/v1/Photo/{photo.id}"))["Error"]
    assert ok(team.user.get(f"/v1/users/{team.user.id}/usage"))["bytes"] == SIZE
    with pytest.raises(CapReached):
        intake.reserve([draft_by(team.user)])


def test_the_organisations_cap_holds_for_a_user_and_tells_them_no_figure(operator, team):
    plant_photo(team)
    ok(operator.put(f"/v1/organisations/{team.id}/cap", json={"photos": 1}))

    with pytest.raises(CapReached, match=r"^\D+$"):
        intake.reserve([draft_by(team.user)])
    with pytest.raises(CapReached, match="cap is 1 photos"):
        intake.reserve([draft_by(team.member)])


@pytest.mark.parametrize("kind", [CapReached, Invalid])
def test_a_job_that_is_run_at_once_refuses_with_the_same_kind(sandbox, monkeypatch, kind):
    def refuse(key):
        raise kind("No room")

    monkeypatch.setattr(developing.incoming, "photo_id_of", refuse)

    with pytest.raises(Invalid, match="No room") as raised:
        jobs.run_now(DevelopUpload("direct/1"))
    assert raised.type is kind
