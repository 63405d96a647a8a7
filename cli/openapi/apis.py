"""What the document says that the routes themselves can't."""

from safelight.foundation.declaration import FUNCTIONS, About
from safelight.web import Who
from safelight_functions.delivery.audit_sentences import SENTENCES

INTRODUCTION = """\
One store of photos behind `/v2`, an API for apps, and the established photo APIs below. A photo uploaded \
through any of them can be tagged, ordered, shared and sold through the others.

Every route also answers with a trailing slash, and under `/api`. Outside `/v2`, a body may be JSON or a \
form, whose nested fields are spelt `a[b][0]=1`. An id may be given as its number or as its UUID."""

CREDENTIALS = {
    "memberToken": "A member's token, or a Cognito access token. It stands for that user.",
    "apiKey": "An organisation's API key. It acts as an admin, with no user of its own.",
    "pass": "What a shop hands a customer. It unlocks the bought photos of one group.",
    "operatorKey": "The operator's key. It creates organisations, and reads no photo.",
}

ADMITTED = {
    Who.ANYONE: ("memberToken", "apiKey", "pass"),
    Who.SIGNED_IN: ("memberToken", "apiKey", "pass"),
    Who.ACCOUNT: ("memberToken", "apiKey"),
    Who.STAFF: ("memberToken", "apiKey"),
    Who.OPERATOR: ("operatorKey",),
    Who.LINK_HOLDER: (),
}

REFUSALS = {
    400: "The request is invalid. The message names the cause.",
    401: "The credential is missing, wrong, revoked or expired.",
    403: "The caller may not do this.",
    404: "There is no such thing, or none that the caller may know of.",
    409: "The request conflicts with what is stored, or with an earlier use of its `Idempotency-Key`.",
    410: "The cursor can no longer be followed. Start again without one.",
    412: "`If-Match` names another revision. Nothing was changed.",
    413: "The body is over its limit.",
    503: "A passing fault. Send the request again.",
}

_ACTIONS = (f"- `{action}`: {told.replace('{', '').replace('}', '')}" for action, told in SENTENCES.items())
APPENDED = {
    "accounts_read_audit_trail": "\n\nThese are the actions, each with what its actor did:\n\n"
    + "\n".join(_ACTIONS)
}
"""What follows a route's docstring, by its operation's id, where the source is in another function."""

# In the order of the reference page.
ABOUT: dict[str, About] = {name: function.about for name, function in FUNCTIONS.items() if function.about}

IMAGE_FIELD = "image"
"""The file's name in a multipart body."""
CONSENT_PARAMETER = "allow_invalid_acl"
"""A route that takes this answers 202 where it needs it."""
