"""An answer that Lambda can't carry, on a route that has no pages to ask for."""

import hashlib
import json
from typing import Any

from safelight.foundation import aws, limits
from safelight.foundation.declaration import Bucket
from safelight.foundation.errors import Invalid
from safelight.web.compression import compressed
from safelight.web.request import Request

Answer = dict[str, Any]

_HEADER_ROOM = 10_000


def within_limit(answer: Answer, request: Request, *, has_pages: bool) -> Answer:
    """Lambda fails a larger answer without saying why."""
    if _fits(answer):
        return answer
    if has_pages:
        raise Invalid(
            f"An answer holds at most {limits.ANSWER_BYTES // limits.MB} MB. Ask for a smaller page"
        )
    smaller = compressed(answer, request.headers.get("accept-encoding", ""))
    return smaller if _fits(smaller) else _redirect_to_copy(answer["body"].encode(), request)


def _fits(answer: Answer) -> bool:
    """The body counts as it stands escaped in JSON."""
    return len(json.dumps(answer.get("body"))) <= limits.ANSWER_BYTES - _HEADER_ROOM


def _redirect_to_copy(body: bytes, request: Request) -> Answer:
    from safelight.usecases.photos.downloads import presigned_get  # Few functions ever come here.

    # Its bucket deletes it in two days. Named by its content, it is stored once however often it is read.
    key = f"answers/{hashlib.sha256(body).hexdigest()}.json"
    aws.s3().put_object(Bucket=Bucket.ZIPS.address, Key=key, Body=body, ContentType="application/json")
    url = presigned_get(Bucket.ZIPS, key, method=request.method)
    hint = {"Error": "The answer is too large to send from here. Follow the redirect", "Location": url}
    headers = {"Location": url, "Content-Type": "application/json"}
    return {"statusCode": 303, "headers": headers, "body": json.dumps(hint)}
