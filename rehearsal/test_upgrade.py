"""Each release is deployed and used, and this one is deployed over it while work is queued."""

import io
import json
import sys
import zipfile
from types import SimpleNamespace

import pytest

from rehearsal import release
from rehearsal.account import STAGE, new_account
from rehearsal.answers import answers_to, files_in, lost
from rehearsal.filling import Business, Trade
from rehearsal.ministack import WORK
from safelight.foundation.declaration import WHOLE, Queue
from tests.support.pictures import picture
from tests.support.stripe import Stripe
from tests.support.team import ok
from tests.support.waiting import eventually

RELEASED_QUEUES = (Queue.RENDER, Queue.ARCHIVE, Queue.JOBS)
LARGE = picture(seed=9) + bytes(6 * 1024 * 1024)


@pytest.fixture(scope="module", params=[release.FIRST, release.LATEST])
def commit(request):
    return request.param


@pytest.fixture(scope="module")
def account(python, tmp_path_factory, commit):
    with new_account(python, tmp_path_factory.mktemp("upgrade"), f"upgrade-{commit}") as account:
        yield account


@pytest.fixture(scope="module")
def released(account, commit):
    old = {"PYTHONPATH": str(release.unpack(commit))}
    app, assembly = f"{sys.executable} -m safelight_infra", WORK / f"{commit}.out"
    account.cdk("synth", "--quiet", "--app", app, "--output", assembly, **old)
    account.deploy(assembly)
    assert "Parts" not in account.outputs, "This is not the release"
    with account.serving(account.init(**old)) as deployed:
        yield deployed


@pytest.fixture(scope="module")
def stripe(commit):
    stand_in = Stripe()
    stand_in.manages_payments = False  # The releases could not sell on such an account.
    yield stand_in
    stand_in.stop()


@pytest.fixture(scope="module")
def upgraded(account, released, commit, stripe):
    """`quiet` has no work left when the upgrade comes, and `busy` has some in each queue."""
    account.use_stripe_at(stripe.url)  # Before any job runs, as MiniStack stops a function that is changed.
    quiet, busy = (Business(released, released.operator, name) for name in ("Quiet", "Busy"))
    trade = Trade(account, released, stripe) if commit != release.FIRST else None
    eventually(lambda: not any(map(account.messages_in, RELEASED_QUEUES)))
    answers = answers_to(quiet.questions())
    files = files_in(answers, released.public)
    if commit == release.FIRST:
        correct(answers, quiet)

    account.run_queues(False)
    begun = begin_work(busy)
    if trade:
        trade.begin_work()
    eventually(lambda: all(map(account.messages_in, RELEASED_QUEUES)))
    old_routes = account.route_keys()
    account.redeploy()
    account.use_stripe_at(stripe.url)
    assert busy.key.photo({"PhotoId": begun.photo})["Status"] == "waiting"
    account.run_queues(True)
    return SimpleNamespace(
        quiet=quiet, busy=busy, answers=answers, files=files, begun=begun, trade=trade, old_routes=old_routes
    )


def correct(answers, business):
    """The two answers of the first release that have been corrected since."""
    for question, answer in answers.items():
        if question.startswith(f"{business.article},"):
            del answer["updated_date"]  # It did not follow the article's images.
        for image in answer if isinstance(answer, list) else ():
            if image.get("id") == str(business.posted):
                image["visibility"] = "public"  # It said `organisation` of a photo in a public album.


def begin_work(business):
    admin = business.admin
    wanted = {"filename": "large.jpg", "size": len(LARGE), "group": business.group["GroupId"]}
    upload = ok(admin.post("/v1/uploads", json=wanted), 201)
    first = upload["parts"][0]
    business.public.put(first["url"], content=LARGE[: first["size"]]).raise_for_status()
    begun = SimpleNamespace(
        upload=upload,
        slot=admin.slots(business.group)[0],
        photo=business.add_photo(picture(seed=8), "late.jpg"),
        zip=business.start_zip(),
        mark=watermark_of(business),
    )
    ok(admin.put(business.brand, json={"Watermark": {"Placement": "centre"}}))
    ok(admin.delete(f"/v1/images/{business.photos[2]}"), 204)
    ok(admin.delete(f"/v1/tags/{business.tag}"), 204)
    business.collect(business.photos[1])
    return begun


def watermark_of(business):
    return ok(business.admin.get(f"{business.shoot}/Photo"))["Photos"][0]["Watermark"]


def assert_reads_as_before(upgraded):
    quiet = upgraded.quiet
    assert lost(upgraded.answers, answers_to(quiet.questions())) == []
    assert set(quiet.originals) < set(upgraded.files.values())
    assert [link for link, file in upgraded.files.items() if quiet.public.download(link) != file] == []


def test_each_answer_and_link_holds_before_the_data_has_caught_up(upgraded):
    assert_reads_as_before(upgraded)


def test_the_old_routes_and_the_new_fit_the_gateway_together_and_then_the_old_go(account, upgraded):
    new_routes = account.route_keys()

    assert len(upgraded.old_routes | new_routes) <= 300
    assert upgraded.old_routes & new_routes <= {"$default", "ANY /variants/{proxy+}"}


def test_orders_are_as_they_were_and_those_under_way_can_be_finished(account, upgraded, stripe):
    if not (trade := upgraded.trade):
        pytest.skip("The first release had no orders")
    shop = trade.shop
    assert lost(trade.answers, answers_to(trade.questions())) == []

    ok(shop.decide(trade.waiting))
    stripe.pay(stripe.session_of(trade.by_card))
    stripe.deliver()

    for order in (trade.sold, trade.waiting, trade.by_card):
        assert shop.unlocked(order) == shop.photos[:1]
    assert shop.listing(trade.refunded).status_code == 401
    ok(shop.online(1, Tokens=[trade.code], TotalCents=0), 201)
    (receipt,) = eventually(lambda: account.emails_to(trade.queued_receipt))
    assert shop.unlocked(account.link_in(receipt)) == shop.photos[:1]


def test_the_pages_that_were_shared_still_open(upgraded):
    quiet = upgraded.quiet
    shared = ok(quiet.admin.get(f"{quiet.gallery}/share_url"))["share_url"]

    assert b"Morning run" in quiet.public.download(f"/g/{quiet.group['Token']}")
    assert b"Best" in quiet.public.download(f"/{shared}")


def test_the_work_that_was_queued_is_done(upgraded):
    busy, begun = upgraded.busy, upgraded.begun
    admin, collected = busy.admin, f"{busy.organisation}/images/count?collection={busy.collection}"

    assert busy.public.download(busy.ready(begun.photo)["Original"]) == picture(seed=8)
    with zipfile.ZipFile(io.BytesIO(busy.public.download(busy.finished(begun.zip)["url"]))) as archive:
        assert [archive.read(name) for name in archive.namelist()] == busy.originals[:1]
    assert eventually(lambda: watermark_of(busy) != begun.mark)
    assert eventually(lambda: ok(admin.get(f"{busy.gallery}/items"))["total_items"] == 3)
    assert eventually(lambda: ok(admin.get(collected))["count"] == 4)
    assert eventually(lambda: ok(admin.get(f"{busy.organisation}/images?search=rafting")) == [])


def test_uploads_that_were_begun_can_be_finished(upgraded):
    busy, begun = upgraded.busy, upgraded.begun
    upload, rest = f"/v1/uploads/{begun.upload['upload_id']}", begun.upload["parts"][1]

    busy.admin.send(begun.slot, picture(seed=7))
    busy.public.put(rest["url"], content=LARGE[rest["offset"] :]).raise_for_status()
    completed = ok(busy.admin.post(f"{upload}/complete"))

    assert busy.public.download(busy.ready(begun.slot["PhotoId"])["Original"]) == picture(seed=7)
    assert busy.public.download(busy.ready(completed["photo_id"])["Original"]) == LARGE


def test_the_data_catches_up_and_reads_the_same(account, released, upgraded):
    quiet = upgraded.quiet
    # On AWS, EventBridge sends this. MiniStack's CloudFormation tells no one.
    event = json.dumps({"detail-type": "CloudFormation Stack Status Change"})
    account.client("lambda").invoke(FunctionName=account.outputs["FunctionJobs"], Payload=event)

    eventually(lambda: ok(released.operator.get("/v1/upgrade"))["done"])

    assert_reads_as_before(upgraded)
    usage = ok(quiet.key.get(f"{quiet.organisation}/usage"))
    stored = sum(len(picture((640, 480), seed)) for seed in range(6))
    assert (usage["photos"], usage["photos_in_trash"], usage["bytes"]) == (6, 1, stored)
    assert len(ok(quiet.admin.get("/v1/Order"))["Orders"]) == 1
    assert sum(month["count"] for month in ok(quiet.admin.get("/v2/timeline"))["items"]) == 5
    eventually(lambda: not any(map(account.messages_in, WHOLE.queues)))
    report = account.tool("safelight", "doctor", "--stage", STAGE)
    assert "Stored data is up to date" in report
    assert "There are none" in report  # Of dead letters.


def test_old_photos_are_restored_and_deleted_with_every_count_right(upgraded):
    quiet = upgraded.quiet
    admin, count = quiet.admin, f"{quiet.organisation}/images/count"

    admin.post(f"/v1/images/{quiet.trashed}/restore").raise_for_status()
    assert ok(admin.get(count)) == {"count": 6}
    for photo in (*quiet.photos, quiet.image, quiet.trashed, quiet.posted):
        ok(admin.delete(f"/v1/images/{photo}"), 204)

    assert ok(admin.get(count)) == {"count": 0}
    assert ok(admin.get(quiet.shoot))["Count"] == 0
    assert ok(admin.get(f"/gallery/albums/{quiet.album}"))["images"] == 0
    assert eventually(lambda: ok(admin.get(f"/collection/objects/{quiet.collection}"))["count"] == 0)


def test_the_comparison_notices_a_loss():
    before = {"photos": [{"id": 1, "name": None}, {"id": 2}]}

    assert lost(before, {"photos": [{"id": 1, "name": None, "new": 0}, {"id": 2}]}) == []
    assert len(lost(before, {"photos": [{"id": 2}]})) == 4
