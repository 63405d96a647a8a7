"""Records what each function asks of AWS, in IAM's terms."""

import os
import sys
from contextlib import contextmanager
from typing import NamedTuple

from botocore.handlers import BUILTIN_HANDLERS

from safelight.foundation.declaration import (
    MAIL_FROM_VARIABLE,
    SOURCES_VARIABLE,
    Function,
    Layout,
    Resource,
    Table,
    deployed,
    stripe_secret_prefix,
)
from tests.infra.templates import SOURCE_BUCKET

_SERVICES = {"secrets-manager": "secretsmanager", "eventbridge": "events", "sesv2": "ses"}
_TRANSACTED = {
    "Put": "PutItem",
    "Update": "UpdateItem",
    "Delete": "DeleteItem",
    "ConditionCheck": "ConditionCheckItem",
    "Get": "GetItem",
}
# Where an action's name is not its operation's.
_ACTIONS = {
    "s3:HeadObject": "s3:GetObject",
    "s3:CopyObject": "s3:PutObject",
    "s3:CreateMultipartUpload": "s3:PutObject",
    "s3:UploadPart": "s3:PutObject",
    "s3:UploadPartCopy": "s3:PutObject",
    "s3:CompleteMultipartUpload": "s3:PutObject",
    "s3:ListParts": "s3:ListMultipartUploadParts",
    "s3:ListObjectsV2": "s3:ListBucket",
    "s3:ListObjectVersions": "s3:ListBucketVersions",
    "s3:ListMultipartUploads": "s3:ListBucketMultipartUploads",
    "sqs:SendMessageBatch": "sqs:SendMessage",
    "lambda:Invoke": "lambda:InvokeFunction",
}
# The pages sign a URL for this key to learn a bucket's host name, and never hand it out.
_SIGNED_ONLY_FOR_ITS_HOST = "any"
# The sandbox's own, in Lambda's place. A test may drain a queue in the middle of a function's work.
_POLLING = ("sqs:ReceiveMessage", "sqs:DeleteMessage", "sqs:ChangeMessageVisibility")
_ADDRESSES = ("TableName", "QueueUrl", "SecretId", "Name", "FunctionName")
NAMING = "reads the name"
_KINDS = {
    "dynamodb": "TABLE",
    "s3": "BUCKET",
    "sqs": "QUEUE",
    "secretsmanager": "SECRET",
    "events": "BUS",
    "lambda": "FUNCTION",
}


class Call(NamedTuple):
    function: Function
    action: str
    variable: str
    """The environment variable that names the resource."""
    key: str | None = None
    arn: str = "{}"
    """How that name makes the resource's ARN, where the stack does not own the resource."""
    layout: Layout | None = None
    """What the sandbox had on."""

    def __str__(self):
        return f"{self.function.name}: {self.action} on {self.variable} {self.key or ''}".rstrip()


_recordings = []


@contextmanager
def recording():
    calls = set()
    _recordings.append(calls)
    try:
        yield calls
    finally:
        _recordings.pop()


def listen():
    """Hooks every botocore session made from now on. Signing a URL raises the first event too."""
    BUILTIN_HANDLERS.extend([("provide-client-params", _before), ("after-call.s3", _after_s3)])
    read = Resource.address.fget
    Resource.address = property(lambda resource: _record_name(resource) or read(resource))


def _record_name(resource):
    """The sandbox's one environment names everything. On AWS a function's names only what it is granted."""
    reader = sys._getframe(2).f_globals["__name__"]  # Tests and the sandbox read names during a call too.
    if _recordings and reader.startswith(("safelight.", "safelight_functions.")) and (function := _running()):
        for each in _recordings:
            each.add(Call(function, NAMING, resource.variable, layout=deployed()))


def _running():
    from safelight_cli.sandbox import lambdas

    return lambdas.running.get()


def _before(params, event_name, context, **_):
    _, service, operation = event_name.split(".")
    context["bucket_asked"] = params.get("Bucket")
    _record(_needs(_SERVICES.get(service, service), operation, params))


def _after_s3(http_response, model, context, **_):
    # Without this, S3 answers 403 where the code expects a missing key.
    if http_response.status_code == 404 and model.name in ("GetObject", "HeadObject"):
        _record([("s3:ListBucket", context["bucket_asked"], None)])


def _record(needs):
    if _recordings and (function := _running()):
        calls = [_call(function, *need)._replace(layout=deployed()) for need in needs]
        for each in _recordings:
            each.update(calls)


def _call(function, action, address, key):
    arn = f"arn:<AWS::Partition>:{action.partition(':')[0]}:<AWS::Region>:<AWS::AccountId>"
    if action.startswith("ses:"):
        return Call(function, action, MAIL_FROM_VARIABLE, arn=f"{arn}:identity/{{}}")
    if str(address).startswith(stripe_secret_prefix(os.environ.get(Table.SALES.variable))):
        secret = f"{arn}:secret:{stripe_secret_prefix('{}')}{address.rpartition('/')[2]}-AbCdEf"
        return Call(function, action, Table.SALES.variable, arn=secret)
    if address == SOURCE_BUCKET:
        return Call(
            function,
            action,
            SOURCES_VARIABLE,
            arn=f"arn:<AWS::Partition>:s3:::{address}{'/key' if key else ''}",
        )
    return Call(function, action, _variable(action, address), key)


def _needs(service, operation, params):
    """Each action, with its resource's address and any key. What isn't understood gets no address."""
    action = _ACTIONS.get(f"{service}:{operation}", f"{service}:{operation}")
    if action in _POLLING:
        return
    if service == "s3":
        yield from _s3_needs(action, params)
    elif "TransactItems" in params:
        for item in params["TransactItems"]:
            yield from ((f"dynamodb:{_TRANSACTED[verb]}", item[verb]["TableName"], None) for verb in item)
    elif "RequestItems" in params:
        yield from ((action, table, None) for table in params["RequestItems"])
    elif operation == "PutEvents":
        yield from ((action, entry.get("EventBusName"), None) for entry in params["Entries"])
    else:
        yield action, next((params[name] for name in _ADDRESSES if name in params), None), None


def _s3_needs(action, params):
    if params.get("Key") == _SIGNED_ONLY_FOR_ITS_HOST:
        return
    if action == "s3:DeleteObjects":
        for entry in params["Delete"]["Objects"]:
            yield _on_object("s3:DeleteObject", {"Bucket": params["Bucket"], **entry})
        return
    yield _on_object(action, params)
    if source := params.get("CopySource"):
        if isinstance(source, str):
            path, _, version = source.partition("?versionId=")
            bucket, _, key = path.partition("/")
            source = {"Bucket": bucket, "Key": key, "VersionId": version}
        yield _on_object("s3:GetObject", source)


def _on_object(action, params):
    return action + ("Version" if params.get("VersionId") else ""), params.get("Bucket"), params.get("Key")


def _variable(action, address):
    prefix = f"SAFELIGHT_{_KINDS.get(action.partition(':')[0])}_"
    named = (name for name in list(os.environ) if name.startswith(prefix) and os.environ[name] == address)
    return next(named, f"the undeclared {address}")
