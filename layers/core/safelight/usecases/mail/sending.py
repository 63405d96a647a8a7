"""The jobs that send email. A fault can make one send its message twice, and none is lost."""

import os
from dataclasses import replace
from itertools import islice

from botocore.exceptions import ClientError

from safelight.access.ownership import standing_items
from safelight.foundation import aws, clock, signing
from safelight.foundation.declaration import MAIL_LINKS_VARIABLE, deployed, mail_from
from safelight.foundation.ids import hash_of
from safelight.foundation.storage import commit, retry_when_stale
from safelight.foundation.telemetry import logger
from safelight.model.mail import (
    REMINDERS_A_DAY,
    SECONDS_BETWEEN_REMINDERS,
    SendInvitation,
    SendLostLinks,
    SendReceipt,
)
from safelight.model.orders import Order, State
from safelight.stores import accounts, brands, codes, groups, orders
from safelight.stores import mail as store
from safelight.stores.mail import GIVE_UP_SECONDS
from safelight.usecases.mail import letters
from safelight.usecases.mail.letters import Letter, Links
from safelight.usecases.orders import links
from safelight.usecases.sales import cards

_ORDERS_IN_REMINDER = 20


def send_receipt(job: SendReceipt) -> None:
    order = orders.find(job.order_id) if _is_wanted(job.asked_at) else None
    if order is None or not order.buyer.email or not _has_links(order):
        return
    organisation = accounts.find_organisation(order.organisation_id)
    if organisation and (name := _brand_name(order.organisation_id, order.brand_id)):
        fresh = _issue(links.draft(order), _base_url())
        _send(order.buyer.email, name, letters.receipt(name, order, fresh, organisation.zone))


def send_invitation(job: SendInvitation) -> None:
    addressee = store.addressees.get(job.addressee) if job.addressee else None
    if to := addressee.email if addressee else job.to:
        _invite(job, to)
    if addressee:
        commit(store.addressees.remove(addressee.at))


def _invite(job: SendInvitation, to: str) -> None:
    name = _brand_name(job.organisation_id, job.brand_id) if _is_wanted(job.asked_at) else None
    code = codes.find(job.code) if job.code else None
    group = groups.find(job.group_id) if job.group_id else None
    if name is None or (job.group_id and (group is None or group.is_deleted)):
        return
    fragment = f"#code={code.text}" if code else ""
    link = (group.name, f"{_base_url()}/g/{group.token}{fragment}") if group else None
    _send(to, name, letters.invitation(name, link, code, needs_pin=bool(group and group.pin)))


@retry_when_stale
def send_lost_links(job: SendLostLinks) -> None:
    name = _brand_name(job.organisation_id, job.brand_id) if _is_wanted(job.asked_at) else None
    theirs = orders.of_digest(job.organisation_id, job.email_digest or orders.digest_of(job.to))
    # Whoever closed the tab after paying has no link, and without a webhook nothing has told us yet.
    for waiting in islice(orders.newest_first(theirs, [State.PENDING]), _ORDERS_IN_REMINDER if name else 0):
        cards.look_up(waiting, "reminder")
    bought = filter(_has_links, orders.newest_first(theirs, [State.PAID]))
    latest = list(islice(bought, _ORDERS_IN_REMINDER))
    if name and latest and _may_remind(job, latest[0]):
        base_url = _base_url()
        found = [link for order in latest for link in _issue(_reminder_key(order), base_url)]
        # To the address as it was given with the order, however the asker spelt it.
        _send(latest[0].buyer.email, name, letters.lost_links(name, found))


def _may_remind(job: SendLostLinks, order: Order) -> bool:
    row = store.reminders_to(job.organisation_id, orders.digest_of(order.buyer.email))
    if job.asked_at in row.asked_at:  # This job's earlier try.
        return True
    recent = [moment for moment in row.asked_at if moment > job.asked_at - clock.DAY]
    is_too_soon = any(abs(job.asked_at - moment) < SECONDS_BETWEEN_REMINDERS for moment in recent)
    if is_too_soon or len(recent) >= REMINDERS_A_DAY:
        return False
    # On that condition, or this row could come just after its buyer's erasure.
    store.reminders.save(replace(row, asked_at=(*recent, job.asked_at)), orders.orders.unchanged(order))
    return True


def _is_wanted(asked_at: float) -> bool:
    if clock.now() < asked_at + GIVE_UP_SECONDS:
        deployed().require("sales")
        if mail_from():
            return True
    logger.warning("An email is dropped, as it is too old or the stack no longer has mailFrom")
    return False


def _has_links(order: Order) -> bool:
    return order.has_pass and bool(standing_items(order))


def _reminder_key(order: Order) -> links.Key:
    """The same each time, so whoever keeps asking for someone's links adds no row for each email."""
    secret = links.PREFIX + hash_of(signing.sign(f"reminder:{order.id}:{order.link_series}"))[:40]
    return replace(links.draft(order), secret=secret)


def _issue(key: links.Key, base_url: str) -> Links:
    commit(*key.writes)
    standing = filter(None, (groups.find(item.group_id) for item in standing_items(key.order)))
    return [(group.name, base_url + links.page_path(group.token, key.secret)) for group in standing]


def _brand_name(organisation_id: int, brand_id: str) -> str | None:
    brand = brands.find(organisation_id, brand_id)
    return brand.name if brand else None


def _base_url() -> str:
    """From the stack, never from a request: whoever asks for a lost link could name a host of their own."""
    base_url = os.environ[MAIL_LINKS_VARIABLE]
    if base_url.startswith("/"):
        base_url = aws.client("ssm").get_parameter(Name=base_url)["Parameter"]["Value"]
    return base_url


def _send(to: str, sender_name: str, letter: Letter) -> None:
    try:
        store.send(to, sender_name, letter.subject, letter.text)
    except ClientError as error:
        if aws.error_code(error) != "BadRequestException":
            raise
        logger.warning("SES refused an email as malformed, so it is dropped")
