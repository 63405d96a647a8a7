"""Passes: what a shop hands a customer who has paid for some or all of a group's photos."""

from collections.abc import Sequence

from safelight.access import PUBLIC, Caller, Permission, Viewer
from safelight.foundation import clock, ids, once
from safelight.foundation.errors import Invalid, NotFound
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import retry_when_stale
from safelight.model.accounts import Credential, CredentialKind
from safelight.model.groups import Group
from safelight.model.orders import Buyer, Change, Item, Method, Order, State
from safelight.stores import orders as order_store
from safelight.stores import photos as photo_store
from safelight.stores.shelves import groups as group_shelves
from safelight.stores.shelves import store as shelves
from safelight.usecases.groups import reading
from safelight.usecases.orders import links, old_passes, states


@immutable
class IssuedPass:
    id: str
    secret: str
    page_path: str


@retry_when_stale
def issue(
    caller: Caller,
    group_id: str,
    photo_ids: Sequence[int] | None,
    expires_at: float | None,
    buyer: Buyer | None = None,
) -> IssuedPass:
    """It is an order that is paid from the start. Without `photo_ids` it covers later uploads too."""
    group = _group_to_sell(caller, group_id)
    key = links.recall()
    if key is None:
        if expires_at is not None and expires_at <= clock.now():
            raise Invalid("The pass's expiry is in the past. Leave it out for a pass that never expires")
        covered = None if photo_ids is None else photos_of(caller, group, photo_ids)
        count = count_on_sale(group) if covered is None else len(covered)
        order = Order(
            id=ids.new_uuid(),
            organisation_id=group.organisation_id,
            brand_id=group.brand_id,
            method=Method.PASS,
            items=(Item(group_id=group.id, group_name=group.name, photo_ids=covered, count=count),),
            history=(Change(State.PAID, clock.now(), caller.actor),),
            buyer=buyer or Buyer(),
            pass_expires_at=expires_at,
        )
        key = links.draft(order, group.token)
        states.save(None, order, *key.writes, *once.receipt(order_store.orders, order))
    return IssuedPass(key.order.id, key.secret, key.page_path)


def list_all(caller: Caller, group_id: str) -> list[Credential]:
    return [credential for credential, _ in list_with_orders(caller, group_id)]


def list_with_orders(caller: Caller, group_id: str) -> list[tuple[Credential, Order]]:
    """Oldest first, however they were paid. An expired pass is listed until it is revoked."""
    group = _group_to_sell(caller, group_id)
    old_passes.adopt_all(group)
    orders = filter(_is_listed, order_store.newest_first(order_store.of_group(group.id), [State.PAID]))
    listed = [(order, item) for order in orders if (item := order.item_in(group.id))]
    return [(_as_pass(order, item), order) for order, item in reversed(listed)]


@retry_when_stale
def revoke(caller: Caller, group_id: str, pass_id: str) -> None:
    group, spelled = _group_to_sell(caller, group_id), ids.parse_uuid(pass_id)
    old_passes.adopt_all(group)
    order = order_store.find(spelled) if spelled else None
    if order is None or not order.item_in(group.id) or not _is_listed(order):
        raise NotFound("Pass not found")
    links.revoke(caller, order)


def photos_of(caller: Caller, group: Group, photo_ids: Sequence[int]) -> tuple[int, ...]:
    """Each once. Raises unless the caller sees them in the group. The public buys only finished ones."""
    wanted = tuple(dict.fromkeys(photo_ids))
    viewer, is_staff = Viewer(caller), caller.belongs_to(group.organisation_id)
    present = {
        photo.id
        for photo in photo_store.find_many(wanted)
        if photo.group_id == group.id and viewer.sees_in_group(photo.audience)
        if photo.is_live or (is_staff and photo.deleted_at is None)
    }
    for photo_id in wanted:
        if photo_id not in present:
            raise Invalid(f"The photo {ids.as_uuid(photo_id)} is not in this group")
    return wanted


def count_on_sale(group: Group) -> int:
    viewer, tallies = Viewer(PUBLIC), shelves.tallies(group_shelves.finished(group.id))
    return sum(tally.count for tally in tallies if tally.count and viewer.sees_in_group(tally.audience))


def ids_on_sale(group: Group) -> tuple[int, ...]:
    viewer, entries = Viewer(PUBLIC), shelves.read(group_shelves.finished(group.id), group_shelves.BY_NAME)
    return tuple(entry.photo_id for entry in entries if viewer.sees_in_group(entry.audience))


def _as_pass(order: Order, item: Item) -> Credential:
    return Credential(
        id=order.id,
        kind=CredentialKind.PASS,
        holder=item.group_id,
        secret_hash="",  # Each of its links has its own.
        created_at=order.created_at,
        expires_at=order.pass_expires_at,
        photo_ids=item.photo_ids,
    )


def _is_listed(order: Order) -> bool:
    return order.is_sold and not order.is_revoked


def _group_to_sell(caller: Caller, group_id: str) -> Group:
    group = reading.get_to_change(caller, group_id)
    caller.require(Permission.PASS_MANAGE, group.organisation_id)
    return group
