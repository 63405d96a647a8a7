"""The page on which a member allows or denies an app."""

from urllib.parse import parse_qsl, urlsplit

from safelight.model import redirects
from safelight.model.oauth import OAuthRefusal
from safelight.usecases.accounts import organisations
from safelight.web import Response, Router, Who, request

from .assets import head_tags
from .pages import fill, page

router = Router()


@router.get("/oauth/authorize", Who.LINK_HOLDER, documented=False)
@router.get("/oauth2/auth", Who.LINK_HOLDER, documented=False)
@router.get("/v1/auth/oauth2/authorize", Who.LINK_HOLDER, documented=False)
@router.get("/oauth/authorise", Who.LINK_HOLDER)
def get_consent_page() -> Response[str]:
    """Ask a member to allow an app. Send the browser here with the parameters of OAuth 2's code flow.

    It also answers at `/oauth/authorize`, `/api/oauth2/auth` and `/v1/auth/oauth2/authorize`.
    """
    from safelight.usecases.oauth import consent  # oauthlib is slow to import, and no other page needs it.

    assets = head_tags("consent")
    given = dict(parse_qsl(request().raw_query))  # Untrimmed, as `state` must go back as it came.
    parameters = {name: given[name] for name in consent.PARAMETERS if name in given}
    try:
        asking = consent.read(parameters)
    except consent.SendBack as faulty:
        return Response(302, "text/html", "", {"Location": faulty.location})
    except OAuthRefusal as refusal:  # The address can't be trusted, so the browser is sent nowhere.
        return page(fill("consent_refused.html", assets=assets, reason=refusal.message), 400)
    html = fill(
        "consent.html",
        assets=assets,
        asking=asking,
        organisation=organisations.load(asking.app.organisation_id),
        destination=_in_words(asking.redirect_uri),
        parameters=parameters,
    )
    answer = page(html)
    # An app may open this in a window of its own, and must still hear from it afterwards.
    answer.headers["Cross-Origin-Opener-Policy"] = "unsafe-none"
    return answer


def _in_words(redirect_uri: str) -> str | None:
    if redirects.is_loopback(redirect_uri):
        return "the app on this device"
    address = urlsplit(redirect_uri)
    return address.hostname if address.scheme in ("http", "https") else "the app"
