"""Making and changing groups."""

from collections.abc import Callable
from dataclasses import replace

from safelight.access import Caller, Permission
from safelight.foundation import clock, ids, jobs, once
from safelight.foundation.errors import Invalid, found
from safelight.foundation.storage import Write, retry_when_stale
from safelight.model.arrangement import SortBy
from safelight.model.groups import Group
from safelight.model.photo_jobs import RefreshWatermarks
from safelight.model.photos import Rendition
from safelight.stores import groups as store
from safelight.stores.shelves import groups as group_shelves
from safelight.usecases.accounts import organisations
from safelight.usecases.brands import editing as brands
from safelight.usecases.brands.prices import PriceEdit
from safelight.usecases.groups import pricing, reading
from safelight.usecases.groups.settings import UNCHANGED, Settings, audit_entries, consequences


@retry_when_stale
def create(
    caller: Caller,
    name: str,
    brand_id: str | None,
    when: int | None,
    settings: Settings = UNCHANGED,
    prices: PriceEdit | None = None,
    *,
    also: Callable[[Group], Write] | None = None,
) -> Group:
    organisation = organisations.load(caller.require(Permission.GROUP_CREATE))
    if made := once.recall(store.groups):
        return made
    group = Group(
        id=ids.new_uuid(),
        token=ids.new_token(),
        organisation_id=organisation.id,
        brand_id=_own_brand(caller, brand_id) if brand_id else organisation.primary_brand_id,
        author_id=caller.user_id,
        name=name,
        when=when or int(clock.now()),
        updated_at=clock.now(),
        dated_by_photos=settings.sort_by is SortBy.TIME and not when,
    )
    plain, group = group, _priced(caller, settings.applied_to(group), prices)
    writes = (*once.receipt(store.groups, group), *audit_entries(caller, plain, group))
    return store.create(group, *writes, *([also(group)] if also else []))


@retry_when_stale
def edit(
    caller: Caller,
    group_id: str,
    name: str | None,
    brand_id: str | None,
    cover_path: str | None,
    settings: Settings = UNCHANGED,
    prices: PriceEdit | None = None,
) -> Group:
    """What is empty stays as it is."""
    before = reading.get_to_edit(caller, group_id)
    group = replace(before, name=name or before.name)
    writes: list[Write] = []
    if brand_id:
        group = replace(group, brand_id=_own_brand(caller, brand_id))
    if group.brand_id != before.brand_id:
        pricing.refuse_repricing_by_app(caller, before, group)
        writes.append(
            jobs.schedule(RefreshWatermarks(group_shelves.finished(group.id), group_shelves.BY_NAME))
        )
    if cover_path:
        cover = reading.photo_at(caller, group, cover_path)
        if cover is None:
            raise Invalid("The thumbnail must be a path of a photo in this group")
        seen, rendition = cover
        group = replace(group, cover_photo_id=seen.photo.id, cover_rendition=rendition or Rendition.SMALL)
        if group.cover_photo_id != before.cover_photo_id:
            group = replace(group, free_cover=False)
    group = _priced(caller, settings.applied_to(group), prices)
    if group == before:
        return before
    writes += consequences(caller, before, group)
    return store.save(before, replace(group, updated_at=clock.now()), *writes)


def _priced(caller: Caller, group: Group, edit: PriceEdit | None) -> Group:
    if edit is None:
        return group
    base = found(brands.find(caller, group.brand_id), "Brand").prices
    return replace(group, prices=edit.applied_to(group.prices, caller, group.organisation_id, base))


def _own_brand(caller: Caller, brand_id: str) -> str:
    brand = brands.find(caller, brand_id)
    if brand is None:
        raise Invalid(f"Unknown brand: the organisation has none with the id {brand_id!r}")
    return brand.id
