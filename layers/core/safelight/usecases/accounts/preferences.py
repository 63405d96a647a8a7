"""What an admin may change of the organisation itself."""

from dataclasses import replace

from safelight import access
from safelight.access import Caller, Permission
from safelight.foundation import ids, jobs
from safelight.foundation.errors import Invalid
from safelight.foundation.storage import retry_when_stale
from safelight.model.accounts import Organisation
from safelight.model.preferences import ChangePreferences
from safelight.stores import accounts as store
from safelight.stores import audit
from safelight.stores import brands as brand_store
from safelight.usecases.accounts import organisations


def change(caller: Caller, *, primary_brand_id: str | None, timezone: str | None) -> None:
    """None leaves a field as it is. Any member may send what is stored already."""
    before = organisations.load(access.own_organisation(caller))
    brand = brand_store.find(before.id, ids.parse_uuid(primary_brand_id) or "-") if primary_brand_id else None
    if primary_brand_id and brand is None:
        raise Invalid("PrimaryBrand: the organisation has no such brand")
    zone = organisations.known_zone(timezone) if timezone else None
    job = ChangePreferences(before.id, caller.actor, brand.id if brand else None, zone)
    if _changed(before, job) != before:
        caller.require(Permission.ORGANISATION_EDIT)
        jobs.run_now(job)  # PicThrive's function may not write to the table that holds the credentials.


def set_holding(caller: Caller, holds_uploads: bool | None) -> Organisation:
    """Photos that are held already stay so until each is approved."""
    organisation_id = caller.require(Permission.ORGANISATION_EDIT)
    jobs.run_now(ChangePreferences(organisation_id, caller.actor, None, None, holds_uploads))
    return organisations.load(organisation_id)


@retry_when_stale
def change_preferences(job: ChangePreferences) -> None:
    before = organisations.load(job.organisation_id)
    if (after := _changed(before, job)) != before:
        action = {None: "changed", True: "hold_started", False: "hold_ended"}[job.holds_uploads]
        store.organisations.save(after, audit.record(job.by, before.id, f"organisation.{action}", before.id))


def _changed(organisation: Organisation, job: ChangePreferences) -> Organisation:
    return replace(
        organisation,
        primary_brand_id=job.primary_brand_id or organisation.primary_brand_id,
        timezone=job.timezone or organisation.timezone,
        holds_uploads=organisation.holds_uploads if job.holds_uploads is None else job.holds_uploads,
    )
