from safelight.web import Api

from . import consent, metadata, tokens, xauth
from .dialect import OAUTH

handler = Api("oauth", OAUTH, consent.router, tokens.router, xauth.router, metadata.router)
