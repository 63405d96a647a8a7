from safelight.usecases.accounts import usage
from safelight.web import Id, Router, Who, caller
from safelight.web.usage import Usage

from .schemas import CapChanges

router = Router()


@router.get("/v1/organisations/<organisation_id>/usage", Who.SIGNED_IN)
def get_usage(organisation_id: Id) -> Usage:
    """Read what the organisation stores. The operator may too."""
    return Usage.of(usage.read(caller(), organisation_id))


@router.put("/v1/organisations/<organisation_id>/cap", Who.OPERATOR)
def set_cap(organisation_id: Id, body: CapChanges) -> Usage:
    """Limit what the organisation may store."""
    return Usage.of(usage.set_cap(caller(), organisation_id, body.model_dump(exclude_unset=True)))


@router.get("/v1/users/<user_id>/usage", Who.ACCOUNT)
def get_member_usage(user_id: Id) -> Usage:
    """Read what one member stores, as that member or an admin."""
    return Usage.of(usage.read_member(caller(), user_id))


@router.put("/v1/users/<user_id>/cap", Who.STAFF)
def set_member_cap(user_id: Id, body: CapChanges) -> Usage:
    """Limit what one member may store, as an admin."""
    return Usage.of(usage.set_member_cap(caller(), user_id, body.model_dump(exclude_unset=True)))
