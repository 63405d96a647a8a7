from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job
from safelight.model.audit import Actor


@immutable
class ChangePreferences(Job):
    """None leaves a field as it is."""

    organisation_id: int
    by: Actor
    primary_brand_id: str | None
    timezone: str | None
    holds_uploads: bool | None = None
