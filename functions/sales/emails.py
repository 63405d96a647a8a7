"""Email to customers."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from safelight.foundation import limits
from safelight.foundation.errors import Refusal
from safelight.usecases.mail import requests
from safelight.web import Router, Text, Who, caller, optional, request
from safelight.web.pascal import EmailAddress, PascalIn, PascalOut
from safelight.web.wire import lower_case

from .dialect import OfGroup

router = Router()


def _spell_type(name: Any) -> Any:
    return "tokenAndGroup" if lower_case(name) == "tokenandgroup" else lower_case(name)


class Message(PascalIn):
    to: EmailAddress = Field(min_length=1)
    type: Annotated[Literal["group", "token", "tokenAndGroup"], BeforeValidator(_spell_type)] | None = Field(
        default=None,
        description="By default, it follows from which of `GroupId` and `Token` are given. If it is sent, "
        "it must agree with them.",
    )
    group_id: Text = ""
    token: Text = Field(default="", description="A prepaid code. The email says what it is really worth.")
    brand_id: Text = ""

    @model_validator(mode="after")
    def _has_what_its_type_needs(self) -> Self:
        if not (self.type or self.group_id or self.token):
            raise ValueError("a message needs a GroupId, a Token or both")
        for name, given, is_needed in (
            ("GroupId", self.group_id, self.type != "token"),
            ("Token", self.token, self.type != "group"),
        ):
            if self.type and bool(given) != is_needed:
                raise ValueError(
                    f"a message of the type {self.type} {'needs a' if is_needed else 'takes no'} {name}"
                )
        return self

    def to_invitation(self) -> requests.Invitation:
        return requests.Invitation(to=self.to, group=self.group_id, code=self.token, brand_id=self.brand_id)


class Messages(PascalIn):
    messages: list[Message] = Field(min_length=1, max_length=limits.EMAILS_AT_ONCE)


class Result(PascalOut):
    status: int
    message_id: str | None = optional()
    error: str | None = optional()

    @classmethod
    def of(cls, outcome: str | Refusal) -> Self:
        if isinstance(outcome, Refusal):
            return cls(status=outcome.status, error=outcome.message)
        return cls(status=200, message_id=outcome)


class Results(PascalOut):
    results: list[Result]


class LostLink(OfGroup):
    email: EmailAddress = Field(min_length=1)


class LostLinkAnswer(PascalOut):
    retry_after_seconds: Annotated[
        int | None,
        Field(
            description="Only if this network has asked for the address a short while ago. Links that were "
            "sent then are not sent again for this long. It says nothing of whether any were."
        ),
    ] = optional()


@router.post("/v1/Email", Who.STAFF)
def send_emails(body: Messages) -> Results:
    """Tell customers that their photos are ready, or send them prepaid codes. Jobs send the emails.

    A request takes up to 50 `Messages`, and each gets its own `Status`. Without the option `mailFrom`, the
    answer is 409.
    """
    outcomes = requests.invite(caller(), [message.to_invitation() for message in body.messages])
    return Results(results=[Result.of(outcome) for outcome in outcomes])


@router.post("/v1/Purchase/Resend", Who.ANYONE, status=202)
def resend_lost_links(body: LostLink) -> LostLinkAnswer:
    """Email a buyer fresh links to their orders. The answer is the same whether or not they have any.

    The email has links to their latest 20 orders. Stripe is first asked about those that are pending.

    An organisation sends one address at most three of these emails a day, ten minutes apart. It takes 30
    requests an hour from one network, and more are 429. Without the option `mailFrom`, the answer is 409.
    """
    wait = requests.resend_links(caller(), body.group_id, body.email, request().source_ip)
    return LostLinkAnswer(retry_after_seconds=wait)
