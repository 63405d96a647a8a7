"""Asking for an erasure, and calling one off."""

from dataclasses import replace

from safelight.access import Caller
from safelight.foundation import clock, jobs
from safelight.foundation.storage import Write, commit, retry_when_stale
from safelight.model.accounts import Organisation
from safelight.model.erasure import ContinueErasure, EraseOrganisation, Erasure
from safelight.model.imports import Work
from safelight.model.orders import ReviewOrders
from safelight.stores import accounts, audit, imports
from safelight.stores import erasures as store
from safelight.usecases.accounts import organisations
from safelight.usecases.erasure import payments

GRACE_SECONDS = 30 * clock.DAY


@retry_when_stale
def erase_after_grace(operator: Caller, organisation_id: int) -> Organisation:
    """Asking again does not move the day. Only an erasure that waits after an import gets a new grace."""
    organisation = organisations.load(organisation_id)
    waiting = imports.waiting_for(Work.ERASURES, organisation.id)
    if organisation.erase_at is not None and not waiting:
        return organisation
    return accounts.organisations.save(
        replace(organisation, erase_at=clock.now() + GRACE_SECONDS),
        jobs.schedule(EraseOrganisation(organisation.id), after=GRACE_SECONDS),
        jobs.schedule(ReviewOrders(organisation.id)),
        audit.record(operator.actor, organisation.id, "organisation.deleted", organisation.id),
        *map(imports.removal_of, waiting),
    )


@retry_when_stale
def call_off(operator: Caller, organisation_id: int) -> Organisation:
    organisation = organisations.load(organisation_id)
    if organisation.erase_at is None:
        return organisation
    noted = audit.record(operator.actor, organisation.id, "organisation.restored", organisation.id)
    return accounts.organisations.save(replace(organisation, erase_at=None), noted)


@retry_when_stale
def erase_organisation(job: EraseOrganisation) -> None:
    organisation = accounts.find_organisation(job.organisation_id)
    if organisation and organisation.erase_at is not None and organisation.erase_at <= clock.now():
        left_to_do = payments.disconnect(organisation.id)
        erasure = Erasure(subject_id=organisation.id, is_of_user=False)
        commit(accounts.organisations.delete(organisation), *left_to_do, *_beginning(erasure))


def _beginning(erasure: Erasure) -> list[Write]:
    return [store.erasures.put(erasure), jobs.schedule(ContinueErasure(erasure.subject_id, batch=0))]
