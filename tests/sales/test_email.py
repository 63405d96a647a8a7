import re
from unittest.mock import Mock

import pytest
from botocore.exceptions import ClientError

from safelight.foundation import aws, clock
from safelight.foundation.declaration import MAIL_LINKS_VARIABLE
from safelight.stores import mail as store
from safelight_cli.sandbox import environment
from tests.sales.shop import EMAIL, Shop
from tests.support.team import ok


def passes_in(email):
    return [{"Pass": secret} for secret in re.findall(r"#pass=(\S+)", email.text)]


def ask_again(shop, email=EMAIL, **options):
    lost = {"GroupId": shop.group["Token"], "Email": email}
    return shop.public.post("/v1/Purchase/Resend", json=lost, **options)


def invite(shop, *messages, **options):
    return shop.team.member.post("/v1/Email/", json={"Messages": messages}, **options)


def test_a_receipt_is_sent_by_a_job_once_the_order_is_paid(shop, mail, sandbox):
    order = ok(shop.at_counter(Name="Visit evil.example"), 201)
    assert mail() == []

    ok(shop.decide(order, EmailChange="Kim@Bücher.example"))

    assert sandbox.mailbox == []
    (receipt,) = mail()
    assert (receipt.sender, receipt.to) == ("Rapid Rafting <photos@example.com>", "Kim@xn--bcher-kva.example")
    assert order["Number"] in receipt.subject
    assert "2 photos of Morning run\nPaid at the counter: 10.00 USD" in receipt.text
    assert "evil" not in receipt.text
    (link,) = passes_in(receipt)
    assert shop.unlocked(link) == shop.photos[:2]
    ok(shop.refund(order))
    assert shop.unlocked(link) == []


def test_staff_can_send_the_receipt_again_to_a_corrected_address(shop, team, mail):
    order = shop.issue_pass()
    path = f"/v1/Order/{order['OrderId']}/Link"
    assert "no email address" in ok(team.key.post(path, json={"Send": True}), 409)["Error"]

    ok(team.key.post(path, json={"Send": True, "Email": "lee@example.com"}), 201)

    (receipt,) = mail()
    assert (receipt.to, shop.unlocked(passes_in(receipt)[0])) == ("lee@example.com", shop.photos)


def test_customers_are_told_that_their_photos_are_ready(shop, rivals, public, mail, sandbox):
    code, to = shop.code(5), {"To": EMAIL, "BrandId": shop.group["BrandId"]}
    messages = (
        to | {"Type": "group", "GroupId": shop.id},
        to | {"Type": "group", "GroupId": Shop(rivals, public, photos=0).id},
        to | {"Type": "token", "Token": code, "NumPhotos": 10},
        to | {"Type": "tokenAndGroup", "Token": code, "GroupId": shop.id},
    )

    first, again = (ok(invite(shop, *messages, headers={"Idempotency-Key": "1"})) for _ in "12")

    assert first == again
    assert [result["Status"] for result in first["Results"]] == [200, 404, 200, 200]
    page, texts = f"{sandbox.url}/g/{shop.group['Token']}", [email.text for email in mail()]
    assert sorted((f"{page}\n" in text, f"{page}#code={code}" in text, code in text) for text in texts) == [
        (False, False, True),
        (False, True, True),
        (True, False, False),
    ]
    assert sum("pays for 5 photos" in text for text in texts) == 2


def test_a_brands_name_stays_text_in_the_headers(shop, team, mail):
    name = 'Río "川", <x@evil.example>\r\nBcc: =?utf-8?q?a?='
    ok(team.key.put(f"/v1/Brand/{shop.group['BrandId']}", json={"Name": name}))

    shop.sell()

    (receipt,) = mail()
    assert receipt.sender == 'Río "川", <x@evil.example> Bcc: = ?utf-8?q?a?= <photos@example.com>'
    assert receipt.subject.isprintable()


def test_a_lost_link_goes_to_the_buyer_and_the_asker_learns_nothing(shop, rivals, public, mail, sandbox):
    shop.sell(1, TotalCents=500)
    ok(shop.refund(shop.sell()))
    ok(shop.at_counter(), 201)
    Shop(rivals, public, photos=2).sell()
    mail()

    buyer, stranger = (ask_again(shop, email) for email in ("KIM@example.com", "lee@example.com"))

    assert (buyer.status_code, buyer.text) == (stranger.status_code, stranger.text) == (202, "{}")
    (email,) = mail()
    assert email.to == EMAIL
    assert [shop.unlocked(link) for link in passes_in(email)] == [shop.photos[:1]]


def test_a_lost_links_host_is_the_stacks_whatever_the_request_names(shop, mail, sandbox):
    shop.sell()
    mail()

    ok(ask_again(shop, headers={"Host": "photos.example", "X-Forwarded-Host": "photos.example"}), 202)

    assert f"\n{sandbox.url}/g/" in mail()[0].text


def test_the_stacks_url_is_read_from_its_parameter_once_for_an_email(shop, mail, monkeypatch):
    shop.sell(1, TotalCents=500)
    shop.sell(1, TotalCents=500)
    mail()
    ssm, client = Mock(), aws.client
    ssm.get_parameter.return_value = {"Parameter": {"Value": "https://photos.example"}}
    monkeypatch.setattr(aws, "client", lambda service: ssm if service == "ssm" else client(service))
    monkeypatch.setenv(MAIL_LINKS_VARIABLE, "/safelight/stack/url")

    ok(ask_again(shop), 202)

    assert mail()[0].text.count("\nhttps://photos.example/g/") == 2
    ssm.get_parameter.assert_called_once_with(Name="/safelight/stack/url")


def test_lost_links_cannot_flood_an_address(shop, mail, monkeypatch):
    shop.sell()
    mail()
    now, sent = clock.now, []
    for minutes in (0, 1, 11, 22, 33, 600, 24 * 60 + 1):
        monkeypatch.setattr(clock, "now", lambda minutes=minutes: now() + minutes * clock.MINUTE)
        for email in (EMAIL, EMAIL.upper()):
            ok(ask_again(shop, email), 202)
        sent.append(len(mail()))

    assert sent == [1, 0, 1, 1, 0, 0, 1]


@pytest.mark.parametrize(("code", "tries"), [("TooManyRequestsException", 2), ("BadRequestException", 1)])
def test_an_email_is_tried_again_unless_it_can_never_be_sent(shop, mail, monkeypatch, code, tries):
    calls = []

    def send(*letter):
        calls.append(letter)
        if len(calls) == 1:
            raise ClientError({"Error": {"Code": code}}, "SendEmail")

    monkeypatch.setattr(store, "send", send)
    order = shop.sell()
    mail()

    assert (len(calls), shop.unlocked(order)) == (tries, shop.photos[:2])


def test_without_mail_everything_else_works(shop, team, mail, sandbox, request):
    environment.send_mail(None)
    request.addfinalizer(lambda: environment.send_mail(sandbox.url))

    order = shop.sell()

    assert shop.unlocked(order) == shop.photos[:2]
    assert not shop.offer()["Mail"]
    for refusal in (
        ask_again(shop),
        invite(shop, {"To": EMAIL, "GroupId": shop.id}),
        team.key.post(f"/v1/Order/{order['OrderId']}/Link", json={"Send": True}),
    ):
        assert "mailFrom" in ok(refusal, 409)["Error"]
    assert mail() == []
