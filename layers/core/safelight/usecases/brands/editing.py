import hashlib
from base64 import b64decode, b64encode
from dataclasses import replace

from safelight import access
from safelight.access import Caller, Permission
from safelight.foundation import clock, ids, jobs, once
from safelight.foundation.errors import found
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Write, retry_when_stale
from safelight.model.brands import Brand, Placement, PrepareLogo, PreviewMark
from safelight.model.groups import Group
from safelight.model.photo_jobs import RefreshWatermarks
from safelight.stores import audit, groups
from safelight.stores import brands as store
from safelight.stores.shelves import library
from safelight.usecases.brands import pages
from safelight.usecases.brands.prices import PriceEdit


@immutable(kw_only=True)
class BrandEdit:
    """None leaves a field as it is. An empty logo goes back to the brand's name."""

    name: str | None = None
    vanity_url: str | None = None
    checkout_url: str | None = None
    opacity: float | None = None
    placement: Placement | None = None
    logo: bytes | None = None
    page_logo: bytes | None = None
    colour: str | None = None
    contact_url: str | None = None
    details: dict[str, str] | None = None
    """Added to those that the brand has. An empty text deletes one."""
    prices: PriceEdit | None = None

    def applied_to(self, brand: Brand) -> Brand:
        apart = ("logo", "page_logo", "prices")
        changes = {
            name: value for name, value in vars(self).items() if value is not None and name not in apart
        }
        changes["details"] = {
            name: text for name, text in (brand.details | (self.details or {})).items() if text
        }
        return replace(brand, **changes)


def list_all(caller: Caller) -> list[Brand]:
    return store.all_of(caller.require(Permission.BRAND_READ))


def find(caller: Caller, brand_id: str) -> Brand | None:
    organisation_id, spelled = access.own_organisation(caller), ids.parse_uuid(brand_id)
    return store.find(organisation_id, spelled) if spelled else None


def get(caller: Caller, brand_id: str) -> Brand:
    caller.require(Permission.BRAND_READ)
    return found(find(caller, brand_id), "Brand")


@retry_when_stale
def create(caller: Caller, name: str, details: BrandEdit) -> Brand:
    if made := once.recall(store.brands):
        return made
    brand = Brand(
        id=ids.new_uuid(),
        organisation_id=caller.require(Permission.BRAND_EDIT),
        name=name,
        created_at=clock.now(),
    )
    brand, logo_writes = _edited(caller, brand, details)
    noted = audit.record(caller.actor, brand.organisation_id, "brand.created", brand.id)
    return store.brands.save(brand, *logo_writes, noted, *once.receipt(store.brands, brand))


@retry_when_stale
def edit(caller: Caller, brand_id: str, changes: BrandEdit) -> Brand:
    caller.require(Permission.BRAND_EDIT)
    before = get(caller, brand_id)
    brand, writes = _edited(caller, before, changes)
    if brand == before:
        return before
    writes.append(audit.record(caller.actor, brand.organisation_id, "brand.changed", brand.id))
    if brand.prices != before.prices:
        writes.append(audit.record(caller.actor, brand.organisation_id, "brand.priced", brand.id))
    if brand.mark != before.mark:
        everything = library.of_organisation(brand.organisation_id)
        writes.append(jobs.schedule(RefreshWatermarks(everything, library.BY_CREATION)))
    return store.brands.save(brand, *writes)


def stranded_by(before: Brand, after: Brand) -> list[Group]:
    """Its groups whose own prices stay in the currency that it has left. They take no amount from it now."""
    if not (before.prices and after.prices) or before.prices.currency == after.prices.currency:
        return []
    listed = groups.newest_first(after.organisation_id, None, expect=1000)
    own = (
        group for group in groups.find_many(group_id for group_id, _ in listed) if group.brand_id == after.id
    )
    return [group for group in own if group.prices and group.prices.currency == before.prices.currency]


def preview(caller: Caller, brand_id: str, changes: BrandEdit) -> bytes:
    """A JPEG of how the watermark would look after the changes, which are not saved."""
    caller.require(Permission.BRAND_EDIT)
    brand = changes.applied_to(get(caller, brand_id))
    logo = store.logo_of(brand) if changes.logo is None else _prepared(changes.logo)
    return b64decode(jobs.run_now(PreviewMark(brand.name, logo, brand.opacity, brand.placement)) or "")


def _edited(caller: Caller, brand: Brand, changes: BrandEdit) -> tuple[Brand, list[Write]]:
    if changes.prices:
        brand = replace(brand, prices=changes.prices.applied_to(brand.prices, caller, brand.organisation_id))
    brand, writes = pages.with_page(changes.applied_to(brand))
    if changes.logo is not None:
        logo = _prepared(changes.logo)
        brand = replace(brand, logo_sha256=_digest(logo))
        writes.append(store.set_logo(brand.id, logo))
    if changes.page_logo is not None:
        logo = _prepared(changes.page_logo)
        brand = replace(brand, page_logo_sha256=_digest(logo))
        writes.append(store.set_page_logo(brand.id, logo))
    return brand, writes


def _digest(logo: str | None) -> str | None:
    return hashlib.sha256(logo.encode()).hexdigest() if logo else None


def _prepared(logo: bytes) -> str | None:
    return jobs.run_now(PrepareLogo(b64encode(logo).decode())) if logo else None
