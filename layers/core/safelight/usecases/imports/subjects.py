"""What a job would act on, in words for the operator. None if the job has nothing left to do."""

from datetime import UTC, datetime
from typing import NamedTuple

from safelight.model.erasure import ContinueErasure, EraseOrganisation
from safelight.model.events import Announce
from safelight.model.groups import PurgeGroup
from safelight.model.mail import SendInvitation, SendLostLinks, SendReceipt
from safelight.model.orders import AnnounceOrder, FinishRefund, ForgetBuyer, ForgetOrder, Order, State
from safelight.model.photo_jobs import PurgePhoto
from safelight.stores import accounts, erasures, groups, orders, photos


class Subject(NamedTuple):
    organisation_id: int | None
    id: str
    noun: str
    detail: str = ""
    """Those with a detail are listed one by one. The others are counted."""


def of_organisation_erasure(job: EraseOrganisation) -> Subject | None:
    organisation = accounts.find_organisation(job.organisation_id)
    if organisation is None or organisation.erase_at is None:
        return None
    day = datetime.fromtimestamp(organisation.erase_at, UTC).date()
    return Subject(organisation.id, str(organisation.id), "organisation", f"due on {day}")


def of_begun_erasure(job: ContinueErasure) -> Subject | None:
    erasure = erasures.find(job.subject_id)
    if erasure is None or erasure.batches != job.batch:
        return None
    noun = "member" if erasure.is_of_user else "organisation"
    return Subject(None, str(job.subject_id), noun, "partly erased, so it can only go ahead")


def of_photo_purge(job: PurgePhoto) -> Subject | None:
    photo = photos.find(job.photo_id)
    if photo is None or photo.deleted_at is None:
        return None
    return Subject(photo.organisation_id, str(photo.id), "photo")


def of_group_purge(job: PurgeGroup) -> Subject | None:
    group = groups.find(job.group_id)
    return Subject(group.organisation_id, group.id, "group") if group and group.is_deleted else None


def of_buyer_erasure(job: ForgetBuyer) -> Subject:
    return Subject(job.organisation_id, job.email_digest, "buyer")


def of_unpaid_order(job: ForgetOrder) -> Subject | None:
    order = orders.find(job.order_id)
    return Subject(order.organisation_id, order.id, "unpaid order") if order and not order.paid_at else None


def of_refund(job: FinishRefund) -> Subject | None:
    order = orders.find(job.order_id)
    return of_order(order) if order and order.state is not State.REFUNDED else None


def of_order(order: Order) -> Subject:
    return Subject(order.organisation_id, order.id, "order", f"number {order.number}")


def of_receipt(job: SendReceipt) -> Subject | None:
    order = orders.find(job.order_id)
    return Subject(order.organisation_id, order.id, "receipt") if order else None


def of_event(job: AnnounceOrder) -> Subject | None:
    order = orders.find(job.order_id)
    return Subject(order.organisation_id, order.id, "order event") if order else None


def of_change(job: Announce) -> Subject:
    return Subject(job.event.organisation_id, str(job.event.subject_id), "change event")


def of_invitation(job: SendInvitation) -> Subject:
    return Subject(job.organisation_id, job.brand_id, "invitation")


def of_lost_links(job: SendLostLinks) -> Subject:
    return Subject(job.organisation_id, job.brand_id, "reminder")
