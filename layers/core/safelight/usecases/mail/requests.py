"""Asking for an email."""

from safelight.access import Caller, Permission
from safelight.foundation import clock, ids, jobs, once
from safelight.foundation.addresses import source_of
from safelight.foundation.allowances import Allowance, Limit
from safelight.foundation.declaration import Table, mail_from
from safelight.foundation.errors import Conflict, Invalid, NotFound, Refusal, TooMany
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Write, commit, commit_each, retry_when_stale
from safelight.model.codes import CodeState
from safelight.model.mail import REMINDERS_A_DAY, SECONDS_BETWEEN_REMINDERS, SendInvitation, SendLostLinks
from safelight.stores import audit, brands, orders
from safelight.stores import mail as store
from safelight.stores.mail import Addressee, Mailing
from safelight.usecases.accounts import organisations
from safelight.usecases.groups import reading
from safelight.usecases.orders.links import NoMail
from safelight.usecases.sales import codes

# Each takes a place in the queue that all jobs share. There is no limit for everyone, which could be used up.
resends = Allowance(Table.IDEMPOTENCY, "resends", "requests for lost links", [Limit(30, clock.HOUR)])
# The job's own limits, counted here for every email address, so that telling of them gives no buyer away.
_repeats = Allowance(
    Table.IDEMPOTENCY,
    "repeats",
    "requests for one buyer's links",
    [Limit(1, SECONDS_BETWEEN_REMINDERS), Limit(REMINDERS_A_DAY, clock.DAY)],
)


@immutable(kw_only=True)
class Invitation:
    to: str
    group: str = ""
    code: str = ""
    brand_id: str = ""


def invite(caller: Caller, invitations: list[Invitation]) -> list[str | Refusal]:
    """For each, its message's id or why it can't be sent. The others are queued all the same."""
    organisation_id = caller.require(Permission.ORDER_MANAGE)
    if not mail_from():
        raise NoMail
    earlier = once.recall(store.mailings)
    mailing = earlier or Mailing(id=ids.new_uuid(), created_at=clock.now())
    results: list[str | Refusal] = []
    writes: list[Write] = []
    addressees: list[Write] = []
    for number, invitation in enumerate(invitations):
        try:
            addressee = store.addressee(organisation_id, invitation.to)
            writes.append(jobs.schedule(_job_for(addressee, invitation)))
            addressees.append(store.addressees.overwrite(addressee))
            results.append(mailing.message_id(number))
        except Refusal as refusal:
            results.append(refusal)
    if writes and not earlier:
        commit_each(addressees)  # The transaction has no room for them, and a spare one expires.
        sent = audit.record(caller.actor, organisation_id, "email.queued", mailing.id)
        store.mailings.save(mailing, *writes, sent, *once.receipt(store.mailings, mailing))
    return results


@retry_when_stale
def resend_links(caller: Caller, group_reference: str, email: str, address: str | None = None) -> int | None:
    """It does the same whoever has bought: the job looks, so not even the answer's timing tells.

    If this network has asked too lately for links to be sent again, returns the seconds until they would be.
    """
    if not mail_from():
        raise NoMail
    group = reading.get_or_merged(caller, group_reference)
    job = SendLostLinks(
        email_digest=orders.digest_of(email),
        organisation_id=group.organisation_id,
        brand_id=group.brand_id,
        asked_at=clock.now(),
    )
    writes: list[Write] = [jobs.schedule(job)]
    wait = None
    if address is not None:
        writes.append(_count_resend(group.organisation_id, address))
        try:
            writes.append(_count_repeat(job, address))
        except TooMany as repeated:
            wait = repeated.retry_after_seconds
    commit(*writes)
    return wait


def _count_repeat(job: SendLostLinks, address: str) -> Write:
    """For each network, so that no one learns what another has asked. The row keeps 32 bits of a hash."""
    return _repeats.take(f"{job.organisation_id}#{source_of(address, job.email_digest)}", address)


def _count_resend(organisation_id: int, address: str) -> Write:
    """In a row for each address, so that no number of them can outgrow one."""
    return resends.take(f"{organisation_id}#{source_of(address, str(organisation_id))}", address)


def _job_for(addressee: Addressee, invitation: Invitation) -> SendInvitation:
    organisation_id = addressee.organisation_id
    group = reading.find(invitation.group) if invitation.group else None
    if invitation.group and (group is None or group.is_deleted or group.organisation_id != organisation_id):
        raise NotFound("Group not found")
    code = codes.get(invitation.code) if invitation.code else None
    if code and code.organisation_id != organisation_id:
        raise NotFound("Code not found")
    if code and code.state is not CodeState.AVAILABLE:
        raise Conflict(f"The code has been {code.state}")
    if code and group and not code.is_good_for(group.id):
        raise Invalid("The code is for the photos of another group")
    usual = group.brand_id if group else organisations.load(organisation_id).primary_brand_id
    brand_id = ids.parse_uuid(invitation.brand_id or usual)
    if brand_id is None or brands.find(organisation_id, brand_id) is None:
        raise NotFound("Brand not found")
    return SendInvitation(
        addressee=addressee.at,
        organisation_id=organisation_id,
        brand_id=brand_id,
        group_id=group.id if group else "",
        code=code.text if code else "",
        asked_at=clock.now(),
    )
