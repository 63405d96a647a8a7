from safelight.model.events import Event, EventType, Facts
from safelight.model.orders import AnnounceOrder, State
from safelight.stores import orders as store
from safelight.usecases.webhooks.announcing import announce

_TYPES = {State.PAID: EventType.ORDER_PAID, State.REFUNDED: EventType.ORDER_REFUNDED}


def announce_order(job: AnnounceOrder) -> None:
    if order := store.find(job.order_id):
        facts: Facts = {
            "group_ids": list(order.group_ids),
            "method": order.method,
            "total_cents": order.total_cents,
            "currency": order.currency,
        }
        at = next((change.at for change in order.history if change.state is job.state), order.created_at)
        announce(Event(_TYPES[job.state], order.id, order.organisation_id, at, facts))
