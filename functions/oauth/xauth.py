"""500px's sign-in with a password. The password is a member's token, and the answer gives it back."""

from urllib.parse import urlencode

from pydantic import Field

from safelight.foundation.errors import Invalid, Unauthenticated
from safelight.usecases.accounts import credentials
from safelight.web import Incoming, Response, Router, Who, request
from safelight.web.oauth1 import oauth1_parameters

router = Router()

PATH = "/v1/oauth/xauth"


class Password(Incoming):
    x_auth_password: str = Field(min_length=1, max_length=4000)


@router.get("/v1/oauth/request_token", Who.LINK_HOLDER, documented=False)
@router.post("/v1/oauth/request_token", Who.LINK_HOLDER, documented=False)
def request_token() -> Response[str]:
    if oauth1_parameters(request()).get("oauth_callback", "oob") != "oob":
        raise Invalid("oauth_callback: OAuth 1.0a has no consent page here. Give the client a member's token")
    return _answer("unused")


@router.post(PATH, Who.LINK_HOLDER, returns_secret=True, documented=False)
def exchange_password(body: Password) -> Response[str]:
    if credentials.identify(body.x_auth_password).user is None:
        raise Unauthenticated("x_auth_password: this must be a member's token")
    return _answer(body.x_auth_password)


def _answer(token: str) -> Response[str]:
    return Response(200, "text/plain", urlencode({"oauth_token": token, "oauth_token_secret": "unused"}))
