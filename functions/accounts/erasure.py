from safelight.usecases.erasure import asking, users
from safelight.web import Id, Router, Who, caller

from .schemas import OrganisationBody

router = Router()


@router.delete("/v1/users/<user_id>", Who.STAFF, status=204)
def erase_member(user_id: Id) -> None:
    """Erase a member for good. Only admins may.

    A `user`'s photos go too. Those of staff stay, with no author.
    """
    users.erase(caller(), user_id)


@router.delete("/v1/organisations/<organisation_id>", Who.OPERATOR, status=202)
def erase_organisation(organisation_id: Id) -> OrganisationBody:
    """Erase an organisation, with all its records and files, in 30 days.

    Until then it shows `erase_at` and works as before, except that it takes no more money. An order with
    something to pay is 409, and its open card pages are closed.
    """
    return OrganisationBody.of(asking.erase_after_grace(caller(), organisation_id))


@router.post("/v1/organisations/<organisation_id>/restore", Who.OPERATOR)
def restore_organisation(organisation_id: Id) -> OrganisationBody:
    """Call off an organisation's erasure."""
    return OrganisationBody.of(asking.call_off(caller(), organisation_id))
