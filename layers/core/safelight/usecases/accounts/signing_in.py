"""Whom a JSON Web Token stands for: a trusted issuer's user, or one of the stack's own Cognito pool."""

from safelight.foundation import jobs
from safelight.foundation.errors import Unauthenticated
from safelight.model.accounts import User
from safelight.model.issuers import EnrolMember
from safelight.stores import accounts as store
from safelight.usecases.accounts import cognito, oidc


def member_with(token: str) -> tuple[User | None, float | None]:
    """The member, unless they are erased, and when a credential that they issue must end."""
    claims = oidc.unverified(token)
    is_of_pool = claims.get("iss") in cognito.names_of_pool()
    trust = oidc.trust_for(claims)
    if trust is None and not is_of_pool:
        raise Unauthenticated(
            "The token's issuer and audience are not trusted. The operator lists them in /v2/issuers"
        )
    if trust is None:
        subject = cognito.subject_of(token)
        if (user_id := store.user_id_for(subject)) is None:
            raise Unauthenticated(f"No member has the cognito_sub {subject}. An admin must set it")
        return store.find_user(user_id), None
    # An API's function may not write where credentials are, so `jobs` does.
    verified = oidc.verify(token, trust, jobs.run_now)
    user = store.find_person(trust.organisation_id, verified.identity)
    # Only until they have joined, or a later link would let another organisation take them.
    if user is None and is_of_pool and (user_id := store.user_id_for(verified.identity.sub)):
        return store.find_user(user_id), None
    return user or store.find_user(int(jobs.run_now(EnrolMember(token)) or 0)), verified.claims["exp"]
