import re
from typing import Annotated, Any

from pydantic import ConfigDict, Field, StringConstraints, model_validator

from safelight.usecases.oauth import consent
from safelight.web import Incoming, Outgoing, Router, Text, Who, caller

router = Router()

LongText = Annotated[str, StringConstraints(max_length=4000)]


class Consent(Incoming):
    """The parameters of the app's request, as they stood in the page's address."""

    # `state` must go back as it came.
    model_config = ConfigDict(str_strip_whitespace=False)

    client_id: Text = ""
    redirect_uri: LongText = ""
    response_type: Text = "code"
    scope: Text = ""
    state: LongText = ""
    code_challenge: Text = ""
    code_challenge_method: Text = ""
    allow: bool = Field(default=True, description="False tells the app that the member said no.")

    @model_validator(mode="before")
    @classmethod
    def _no_other_way_to_deny(cls, given: Any) -> Any:
        """Unknown parameters are passed over, as OAuth demands. But one that may mean no is no yes."""
        for name in given if isinstance(given, dict) else ():
            if re.fullmatch(r"den(y|ied)|approved?|allowed|accept(ed)?|decision|action", str(name).lower()):
                raise ValueError(f"{name} is not known. To deny, send `allow` as false")
        return given


class NextStop(Outgoing):
    location: str = Field(description="The app's address, with a `code` or an `error`, and the `state`.")


@router.post("/v1/oauth/consent", Who.ACCOUNT, returns_secret=True)
def give_consent(body: Consent) -> NextStop:
    """Allow or deny an app's request, as the signed-in member. The page at `/oauth/authorise` calls this."""
    return NextStop(location=consent.answer(caller(), body.model_dump(exclude={"allow"}), allow=body.allow))
