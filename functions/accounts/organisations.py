from safelight.access.permissions import named
from safelight.usecases.accounts import organisations, profiles
from safelight.web import Id, Router, Who, caller

from .schemas import (
    FoundedOrganisation,
    IssuedKey,
    ListedCredential,
    NewKey,
    NewOrganisation,
    OrganisationBody,
)

router = Router()


@router.post("/v1/organisations", Who.OPERATOR, status=201, returns_secret=True)
def create_organisation(body: NewOrganisation) -> FoundedOrganisation:
    """Create an organisation, with its primary brand and first API key."""
    founded = organisations.create(body.name, body.timezone or "UTC", by=caller())
    return FoundedOrganisation.of(founded.organisation, api_key=founded.api_key)


@router.get("/v1/organisations/<organisation_id>", Who.STAFF)
def get_organisation(organisation_id: Id) -> OrganisationBody:
    return OrganisationBody.of(organisations.get(caller(), organisation_id))


@router.get("/v1/users/<user_id>/organisations", Who.STAFF, profile_only=True)
def list_organisations_of_member(user_id: Id) -> list[OrganisationBody]:
    """A member belongs to one organisation. Hail's clients ask for a list."""
    member = profiles.get(caller(), user_id)
    return [OrganisationBody.of(organisations.get(caller(), member.organisation_id))]


@router.post("/v1/organisations/<organisation_id>/api-keys", Who.STAFF, status=201, returns_secret=True)
def issue_api_key(organisation_id: Id, body: NewKey) -> IssuedKey:
    """Issue an API key, as an admin. It is shown only this once.

    Each key is a separate caller, with its own uploads and idempotency keys.

    A key with `permissions` may do only those, on every API, and they can't be changed later. A permission
    that needs another is 400 without it, and the answer names the one that is missing.

    Such a key issues and revokes only keys that have no more than it has, and registers no app. It manages a
    member of the staff only if it has all the permissions of their role. To post in someone else's name
    through Invision's API, it needs `photo_edit_any`.
    """
    limit = named(body.permissions) if body.permissions else None
    issued = organisations.issue_key(caller(), organisation_id, body.name, body.expires, limit)
    return IssuedKey.of(issued.credential, api_key=issued.secret)


@router.get("/v1/organisations/<organisation_id>/api-keys", Who.STAFF)
def list_api_keys(organisation_id: Id) -> list[ListedCredential]:
    """List the organisation's API keys. Only admins may."""
    return ListedCredential.all_of(organisations.list_keys(caller(), organisation_id))


@router.delete("/v1/organisations/<organisation_id>/api-keys/<key_id>", Who.STAFF, status=204)
def revoke_api_key(organisation_id: Id, key_id: str) -> None:
    """Revoke an API key, which stops working at once. Only admins may."""
    organisations.revoke_key(caller(), organisation_id, key_id)
