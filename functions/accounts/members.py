from safelight import access
from safelight.usecases.accounts import members, organisations
from safelight.web import Id, Router, Who, caller

from .schemas import IssuedToken, ListedCredential, Me, Member, MemberChanges, NewCredential, NewMember

router = Router()


@router.get("/v1/me", Who.ACCOUNT, profile_only=True)
def get_me() -> Me:
    """Who the credential stands for."""
    return Me.of(caller().user, organisations.load(access.own_organisation(caller())))


@router.post("/v1/organisations/<organisation_id>/members", Who.STAFF, status=201)
def add_member(organisation_id: Id, body: NewMember) -> Member:
    """Add a member. Only admins may.

    An `email` that a colleague already has, in upper or lower case, is 409.
    """
    return Member.of(
        members.add(
            caller(),
            organisation_id,
            body.first_name,
            body.last_name,
            body.email,
            body.role,
            body.cognito_sub,
            body.active,
            body.to_cap(),
        )
    )


@router.get("/v1/organisations/<organisation_id>/members", Who.STAFF)
def list_members(organisation_id: Id) -> list[Member]:
    """List the staff, oldest first: every role but `user`. Admins and the role `member` may."""
    return [Member.of(user) for user in members.list_all(caller(), organisation_id)]


@router.get("/v1/users/<user_id>", Who.ACCOUNT)
def get_member(user_id: Id) -> Member:
    """Read a member, as that member, an admin or a colleague with the role `member`."""
    return Member.of(members.get(caller(), user_id))


@router.put("/v1/users/<user_id>", Who.ACCOUNT)
def edit_member(user_id: Id, body: MemberChanges) -> Member:
    """Edit a member, as that member or an admin.

    Only admins change `role`, `active` and `cognito_sub`, and a `user`'s `email`. An `email` that a colleague
    already has, in upper or lower case, is 409.
    """
    return Member.of(members.edit(caller(), user_id, body.to_edit()))


@router.post("/v1/users/<user_id>/tokens", Who.ACCOUNT, status=201, returns_secret=True)
def issue_token(user_id: Id, body: NewCredential) -> IssuedToken:
    """Issue a member token, as that member or an admin. It is shown only this once."""
    issued = members.issue_token(caller(), user_id, body.name, body.expires)
    return IssuedToken.of(issued.credential, token=issued.secret)


@router.get("/v1/users/<user_id>/tokens", Who.ACCOUNT)
def list_tokens(user_id: Id) -> list[ListedCredential]:
    """List a member's tokens, as that member or an admin."""
    return ListedCredential.all_of(members.list_tokens(caller(), user_id))


@router.delete("/v1/users/<user_id>/tokens/<token_id>", Who.ACCOUNT, status=204)
def revoke_token(user_id: Id, token_id: str) -> None:
    """Revoke a token, as its member or an admin.

    The consents to apps that were given with it end too. Other consents stay.
    """
    members.revoke_token(caller(), user_id, token_id)
