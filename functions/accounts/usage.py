from safelight.usecases.accounts import usage
from safelight.web import Id, Router, Who, caller
from safelight.web.usage import Usage

from .schemas import CapChanges

router = Router()


@router.get("/v1/organisations/<organisation_id>/usage", Who.SIGNED_IN)
def get_usage(organisation_id: Id) -> Usage:
    """Read what the organisation stores. Admins, the role `member` and the operator may.

    After an upgrade from the first release, `bytes` is too low until `GET /v1/upgrade` says `done`.
    """
    return Usage.of(usage.read(caller(), organisation_id))


@router.put("/v1/organisations/<organisation_id>/cap", Who.OPERATOR)
def set_cap(organisation_id: Id, body: CapChanges) -> Usage:
    """Limit what the organisation may store.

    An upload that would pass the cap is 400 before a byte is sent, in every API. An upload URL need not name
    a size, and many may be open at once. So each file is checked again when it arrives, and one that no
    longer fits makes its photo `failed`. Only files that are rendered at the same moment can pass the cap
    together.

    A cap below what is stored removes nothing.
    """
    return Usage.of(usage.set_cap(caller(), organisation_id, body.model_dump(exclude_unset=True)))


@router.get("/v1/users/<user_id>/usage", Who.ACCOUNT)
def get_member_usage(user_id: Id) -> Usage:
    """Read what one member stores, as that member or an admin."""
    return Usage.of(usage.read_member(caller(), user_id))


@router.put("/v1/users/<user_id>/cap", Who.STAFF)
def set_member_cap(user_id: Id, body: CapChanges) -> Usage:
    """Limit what one member of any role may store, as an admin.

    It works as the organisation's cap does, and both hold. It counts the photos of which they are the author,
    including copies.
    """
    return Usage.of(usage.set_member_cap(caller(), user_id, body.model_dump(exclude_unset=True)))
