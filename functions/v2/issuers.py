from typing import Annotated, Self

from pydantic import Field, StringConstraints

from safelight.foundation import jobs
from safelight.foundation.clock import spelled
from safelight.model.accounts import Role
from safelight.model.issuers import RemoveIssuer, Trust, TrustIssuer
from safelight.usecases.accounts import issuers
from safelight.web import Name, Router, Who, request

from .wire import Answer, Exact, Id, Time, Url

router = Router()

IssuerId = Annotated[str, StringConstraints(min_length=1, max_length=100)]


class NewIssuer(Exact):
    issuer: Url = Field(description="Its tokens' `iss`")
    audience: Name = Field(description="Its tokens' `aud`: your API's name, or your app's client id")
    organisation_id: Id
    role: Role = Field(default=Role.USER, description="What each new member starts as")


class Issuer(Answer):
    id: str
    issuer: str
    audience: str
    organisation_id: str
    role: Role
    created_at: Time
    keys_fetched_at: Time
    keys_failure: str | None = Field(description="Why the last fetch of its keys failed")

    @classmethod
    def of(cls, trust: Trust) -> Self:
        return cls(
            id=trust.id,
            issuer=trust.issuer,
            audience=trust.audience,
            organisation_id=str(trust.organisation_id),
            role=trust.role,
            created_at=spelled(trust.created_at),
            keys_fetched_at=spelled(trust.fetched_at),
            keys_failure=trust.failure,
        )


class Issuers(Answer):
    items: list[Issuer]
    next: None = None


@router.post("/v2/issuers", Who.OPERATOR, status=201)
def trust_issuer(body: NewIssuer) -> Issuer:
    """Take an OpenID Connect issuer's tokens for an organisation. Each person's first makes them a member.

    The issuer's discovery document and keys are fetched now, and only from an address that a webhook could
    have. If that fails, the answer is 400 and says why.

    - When a token names a new key, the keys are fetched again. That happens at most once in 10 seconds for
      the whole deployment.
    - A key that the issuer withdraws stops working within an hour.
    - While the issuer is down, known keys work until they are a day old. Any other token is 503, and the
      issuer shows `keys_failure`.

    A person's first token gives the member's name. It also gives their email address, if that is verified and
    no other member has it. Access tokens seldom hold either.
    """
    trust_id = jobs.run_now(TrustIssuer(operator_key=request().secret or "", **dict(body)))
    return Issuer.of(issuers.get(trust_id or ""))


@router.get("/v2/issuers", Who.OPERATOR)
def list_issuers() -> Issuers:
    return Issuers(items=list(map(Issuer.of, issuers.list_all())))


@router.get("/v2/issuers/<issuer_id>", Who.OPERATOR)
def get_issuer(issuer_id: IssuerId) -> Issuer:
    return Issuer.of(issuers.get(issuer_id))


@router.delete("/v2/issuers/<issuer_id>", Who.OPERATOR, status=204)
def remove_issuer(issuer_id: IssuerId) -> None:
    """Its tokens stop working at once. Its members and their photos stay."""
    jobs.run_now(RemoveIssuer(operator_key=request().secret or "", trust_id=issuer_id))
