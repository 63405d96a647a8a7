"""What a customer owns already, as far as the passes that they show can tell."""

from collections.abc import Sequence
from dataclasses import replace

from safelight.access import Caller, ownership
from safelight.access.passes import why_ended
from safelight.access.purchases import Purchase
from safelight.foundation.ids import hash_of
from safelight.foundation.immutable import immutable
from safelight.foundation.parallel import map_parallel
from safelight.model.audit import ActorKind
from safelight.model.orders import Order
from safelight.stores import orders as store
from safelight.usecases.orders import old_passes
from safelight.usecases.sales import cards


@immutable
class Holdings:
    orders: list[Order]
    """Paid or pending."""
    owned: Purchase | None
    dead_count: int
    """How many of the passes are unknown, or have ended."""

    def covers(self, group_id: str, photo_id: int) -> bool:
        return self.owned is not None and self.owned.covers(group_id, photo_id)

    def given_to(self, caller: Caller) -> Caller:
        """Any of the passes opens its groups' Pins."""
        return replace(caller, purchase=self.owned) if self.owned else caller


def shown_by(caller: Caller, secrets: Sequence[str]) -> Holdings:
    """The bearer counts too. A card order may have been paid a moment ago, so Stripe is asked."""
    hashes = {*map(hash_of, secrets), *([caller.purchase.pass_hash] if caller.purchase else [])}
    shown = map_parallel(_order_behind, sorted(hashes))
    orders = {order.id: order for order in shown if order}
    if caller.actor.kind is ActorKind.PASS and caller.purchase is None:
        orders |= {order.id: order for order in store.find_many([str(caller.credential_id)])}
    current = map_parallel(lambda order: cards.look_up(order, "basket"), orders.values())
    return Holdings(current, ownership.owned_through(current), shown.count(None))


def _order_behind(secret_hash: str) -> Order | None:
    linked = old_passes.find_linked(secret_hash)
    return linked[0] if linked and why_ended(*linked) is None else None
