"""An order's links. Each holds a secret of its own, and all of them are one pass."""

from dataclasses import replace

from safelight.access import Caller, Permission
from safelight.access.ownership import standing_items
from safelight.foundation import once
from safelight.foundation.declaration import mail_from
from safelight.foundation.errors import Conflict, found
from safelight.foundation.ids import hash_of
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Write, commit, retry_when_stale
from safelight.model.orders import Link, Order, State
from safelight.stores import audit, groups
from safelight.stores import orders as store
from safelight.usecases.orders import finding, states

PREFIX = "sl_pass_"


class NoMail(Conflict):
    def __init__(self) -> None:
        super().__init__("This deployment sends no email. Its operator can set the stack's mailFrom")


@immutable
class Key:
    """A link, at the only moment when its secret is known."""

    order: Order
    secret: str
    page_path: str

    @property
    def writes(self) -> list[Write]:
        order = self.order
        return store.add_link(
            Link(
                secret_hash=hash_of(self.secret),
                organisation_id=order.organisation_id,
                order_id=order.id,
                series=order.link_series,
            )
        )


def draft(order: Order, group_token: str | None = None) -> Key:
    """It works once its `writes` are committed. Each try of a keyed request drafts the same one."""
    secret = PREFIX + once.secret_for(order.id)
    return Key(order, secret, page_path(group_token or _page_token(order), secret))


def page_path(group_token: str, secret: str) -> str:
    # Browsers never send a fragment, so the secret reaches no log and no link preview.
    return f"/g/{group_token}#pass={secret}"


def recall() -> Key | None:
    """The order that an earlier try of this request made, under the same `Idempotency-Key`."""
    order = once.recall(store.orders)
    if order is None:
        return None
    key = draft(order)
    link = store.find_link(hash_of(key.secret))
    has_ended = order.is_void or order.as_of_now().state in (State.DISCARDED, State.REFUNDED)
    if has_ended or order.is_revoked or (link and link.series != order.link_series):
        raise Conflict(f"This Idempotency-Key made the order {order.id}, whose pass has ended since")
    if link is None:  # The same member, with another token.
        commit(*key.writes)
    return key


@retry_when_stale
def issue_fresh(caller: Caller, order_id: str, *, email: str | None = None, send: bool = False) -> Key:
    """Earlier links go on working, unless they were revoked."""
    before = finding.get(caller, order_id, Permission.ORDER_MANAGE)
    if earlier := recall():
        return earlier
    if before.state is not State.PAID:
        raise Conflict(f"Only a paid order has links, and this one is {before.as_of_now().state}")
    if before.is_void:
        raise Conflict("The order could not be delivered, and is being refunded")
    if before.pass_has_expired:
        raise Conflict("The order's pass has expired. Issue a new pass")
    order = replace(before, is_revoked=False, buyer=replace(before.buyer, email=email or before.buyer.email))
    if send and not mail_from():
        raise NoMail
    if send and not order.buyer.email:
        raise Conflict("The order has no email address. Send one as Email")
    key = draft(order)
    states.save(
        before,
        order,
        *key.writes,
        *(states.receipt_for(order) if send else []),
        *once.receipt(store.orders, order),
        audit.record(caller.actor, order.organisation_id, "order.link_issued", order.id),
    )
    return key


def revoke(caller: Caller, order: Order) -> None:
    """Ends every link. The order stays paid, and can be given a fresh one."""
    revoked = replace(order, is_revoked=True, link_series=order.link_series + 1)
    states.save(order, revoked, audit.record(caller.actor, order.organisation_id, "pass.revoked", order.id))


def _page_token(order: Order) -> str:
    items = standing_items(order)
    if not items:
        raise Conflict("The order's group has been deleted")
    return found(groups.find(items[0].group_id), "Group").token
