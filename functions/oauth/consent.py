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
    redirect_uri: LongText = Field(
        default="",
        description="It must equal a registered address letter for letter, and may be left out if the app "
        "has only one. On `http://127.0.0.1` and `http://[::1]` any port matches, so a desktop "
        "app can listen on a free one (RFC 8252). `localhost` must match exactly.",
    )
    response_type: Text = Field(default="code", description="Only `code` is served.")
    scope: Text = Field(
        default="",
        description="`user.basic`, `profile` or `email` to ask who the member is, `content.read` or `read` "
        "to read, and `content.write` or `write` to make changes. With none of these it is "
        "`write`, except that `openid` alone means `profile`. `openid` is left out of the "
        "token's `scope`, as no ID token is made. `offline` and `offline_access` change "
        "nothing, as there is always a refresh token. Any other name is `invalid_scope`.",
    )
    state: LongText = ""
    code_challenge: Text = Field(
        default="", description="For PKCE: the SHA-256 of the verifier, in base64url without padding."
    )
    code_challenge_method: Text = Field(default="", description="Only `S256` is served.")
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
    """Allow or deny an app's request, as a member of the app's organisation.

    The consent page calls this. It is at `/oauth/authorize`, and for the vendors' clients also at
    `/oauth/authorise` (Hail), `/api/oauth2/auth` (fylr) and `/v1/auth/oauth2/authorize` (PicThrive). If
    `client_id` or `redirect_uri` is wrong, the page says so and sends the browser nowhere.
    """
    return NextStop(location=consent.answer(caller(), body.model_dump(exclude={"allow"}), allow=body.allow))
