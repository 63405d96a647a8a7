from typing import Self

from pydantic import StrictBool

from safelight import access
from safelight.model import accounts
from safelight.usecases.accounts import organisations, preferences
from safelight.web import Router, Who, caller

from .wire import Answer, Exact, unless_given

router = Router()


class Organisation(Answer):
    id: str
    name: str
    timezone: str
    hold_uploads: bool

    @classmethod
    def of(cls, organisation: accounts.Organisation) -> Self:
        return cls(
            id=str(organisation.id),
            name=organisation.name,
            timezone=organisation.timezone,
            hold_uploads=organisation.holds_uploads,
        )


class OrganisationChanges(Exact):
    hold_uploads: StrictBool = unless_given(
        "Each new photo is seen only by its author and the admins, until an admin approves it"
    )


@router.get("/v2/organisation", Who.ACCOUNT)
def get_own_organisation() -> Organisation:
    """Read the caller's organisation."""
    return Organisation.of(organisations.load(access.own_organisation(caller())))


@router.patch("/v2/organisation", Who.STAFF)
def change_own_organisation(body: OrganisationChanges) -> Organisation:
    """Hold new photos for approval, or stop holding them."""
    return Organisation.of(preferences.set_holding(caller(), body.hold_uploads))
