"""What every HTTP function shares: routing, credentials, reading bodies, and errors in an API's own shape."""

from aws_lambda_powertools.event_handler import Response

from safelight.web.api import Api, Dialect
from safelight.web.request import Request, caller, request, url_for
from safelight.web.router import Route, Router, Who, routers_of
from safelight.web.wire import Base64, Id, Incoming, Name, Outgoing, Text, optional

__all__ = [
    "Api",
    "Base64",
    "Dialect",
    "Id",
    "Incoming",
    "Name",
    "Outgoing",
    "Request",
    "Response",
    "Route",
    "Router",
    "Text",
    "Who",
    "caller",
    "optional",
    "request",
    "routers_of",
    "url_for",
]
