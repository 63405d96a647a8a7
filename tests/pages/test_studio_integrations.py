"""Webhooks and imports, from the studio."""

from playwright.sync_api import expect

from safelight_cli.sandbox import queues
from tests.pages.studio import answer, choose, is_sound, look_again, open_at
from tests.support.receivers import EVERY_EVENT
from tests.support.team import ok

MORE = "More for Shop"


def run_jobs(tab):
    queues.drain()
    look_again(tab)


def test_a_webhook_is_added_tested_resent_rotated_paused_and_deleted(phone, team, receiver):
    phone.expect_fault("status of 400")
    open_at(phone, team.admin, "keys")
    phone.button("New webhook").click()
    expect(phone.page.get_by_role("group", name="Events").locator("label")).to_have_text(EVERY_EVENT)
    phone.field("order.paid").check()
    phone.field("Address").fill("no address")
    phone.button("Add webhook").click()
    expect(phone.page.get_by_role("alert")).to_contain_text("Address: ")
    answer(phone, "Add webhook", {"Address": receiver.url, "Description": "Shop"}, check=True)
    receiver.secret = phone.field("Signing secret").input_value()
    (made,) = ok(team.key.get("/v2/webhooks"))["items"]
    receiver.path = f"/v2/webhooks/{made['id']}"
    answer(phone, "Done")

    receiver.answers(500)
    choose(phone, MORE, "Send a test")
    phone.sees("Waiting")
    run_jobs(phone)
    phone.sees("answered 500")
    is_sound(phone)
    receiver.answers(204)
    with phone.page.expect_response("**/resend"):
        phone.button("Resend webhook.test").click()
    assert [kind for kind, _ in receiver.news()] == ["webhook.test"]
    look_again(phone)
    phone.sees("Delivered")
    answer(phone, "Done")

    choose(phone, MORE, "Replace the secret")
    phone.field("The old secret still signs").select_option("No longer: it has leaked")
    answer(phone, "Replace secret")
    receiver.secret = phone.field("Signing secret").input_value()
    answer(phone, "Done")
    ok(team.key.post(f"{receiver.path}/test"), 202)
    assert len(receiver.news()) == len(receiver.calls[-1].headers["webhook-signature"].split()) == 1

    choose(phone, MORE, "Edit")
    phone.field("photo.ready").check()
    answer(phone, "Save")
    phone.sees("photo.ready, order.paid")
    choose(phone, MORE, "Pause")
    answer(phone, "Pause")
    phone.sees("Paused")
    is_sound(phone)
    assert not ok(team.key.get(receiver.path))["enabled"]
    choose(phone, MORE, "Resume")
    expect(phone.page.get_by_text("Paused")).to_have_count(0)
    choose(phone, MORE, "Delete")
    answer(phone, "Delete webhook")
    assert ok(team.key.get("/v2/webhooks"))["items"] == []


def test_imports_are_offered_only_to_who_may_start_them(desktop, team, bucket):
    open_at(desktop, team.member, "library")
    expect(desktop.button("Imports")).to_have_count(0)


def test_an_import_is_estimated_first_then_paused_resumed_and_says_what_it_left_out(phone, team, bucket):
    phone.expect_fault("status of 403")
    for name in ("a.jpg", "b.jpg"):
        bucket.put(name)
    bucket.put("notes.txt", b"words")
    author = team.member.id
    open_at(phone, team.admin, "library")
    phone.button("Imports").click()
    phone.button("New import").click()
    phone.field("Folder in S3").fill(bucket.url.replace(bucket.prefix, "not-opened/"))
    phone.button("Estimate").click()
    expect(phone.page.get_by_role("alert")).to_contain_text("ingestFrom")
    phone.field("Author").select_option("Member Test")
    answer(phone, "Estimate", {"Folder in S3": bucket.url}, check=True)
    run_jobs(phone)
    phone.sees("Of 3 files: 2 new files")
    phone.sees("Costs under US$0.01 once")
    assert bucket.photos(team.admin) == {}

    phone.button("Start import").click()
    answer(phone, "Import")
    phone.button("Pause").click()
    phone.sees("Paused")
    expect(phone.button("Start import")).to_have_count(0)
    is_sound(phone)
    phone.button("Resume").click()
    phone.sees("Importing")
    run_jobs(phone)
    phone.sees("Of 3 files: 2 photos added, 1 left out")
    assert [each["author"] for each in bucket.photos(team.admin).values()] == [str(author)] * 2
    phone.button("Left out").first.click()
    phone.sees("notes.txt")
    answer(phone, "Done", check=True)

    again = bucket.start(team.admin)
    look_again(phone)
    phone.button("Cancel import").click()
    answer(phone, "Stop for good")
    assert team.admin.get(again.path).status_code == 404
