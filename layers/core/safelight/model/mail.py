"""The emails that jobs send. No job holds an address, as a queued message is beyond an erasure's reach."""

from safelight.foundation import clock
from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job
from safelight.foundation.storage import Key

# How often one address is sent its lost links.
REMINDERS_A_DAY = 3
SECONDS_BETWEEN_REMINDERS = 10 * clock.MINUTE


@immutable(kw_only=True)
class SendReceipt(Job):
    order_id: str
    asked_at: float


@immutable(kw_only=True)
class SendInvitation(Job):
    """Tells a customer that a group's photos are ready, or gives them a prepaid code, or both."""

    to: str = ""
    """Only in an earlier release's job."""
    addressee: Key | None = None
    organisation_id: int
    brand_id: str
    group_id: str
    code: str
    asked_at: float


@immutable(kw_only=True)
class SendLostLinks(Job):
    to: str = ""
    """Only in an earlier release's job."""
    email_digest: str = ""
    organisation_id: int
    brand_id: str
    asked_at: float
