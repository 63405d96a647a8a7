"""An organisation's ways to pay. Its Stripe keys are one secret in Secrets Manager, and in no table."""

import json
import os
import time
from contextlib import suppress
from dataclasses import asdict
from functools import lru_cache
from typing import Any

from safelight.foundation import aws
from safelight.foundation.declaration import SECRETS_KEY_VARIABLE, Table, deployed, stripe_secret_prefix
from safelight.foundation.errors import Unavailable
from safelight.foundation.storage import Key, Rows, Write
from safelight.model.payments import StripeAccount, StripeKeys, Till

# A forced deletion of a secret goes on after its answer, and the name is of no use until it ends.
_PAUSES = (0, 0.5, 1, 2, 4)

tills = Rows(Table.SALES, Till, lambda till: Key(f"till#{till.organisation_id}"))
accounts = Rows(Table.SALES, StripeAccount, lambda account: account_key(account.organisation_id))


def secret_name(organisation_id: int) -> str:
    return f"{stripe_secret_prefix(Table.SALES.address)}{organisation_id}"


def till_of(organisation_id: int) -> Till:
    return tills.get(Key(f"till#{organisation_id}")) or Till(organisation_id=organisation_id)


def account_key(organisation_id: int) -> Key:
    return Key(f"stripe#{organisation_id}")


def account_of(organisation_id: int) -> StripeAccount | None:
    """A row that was restored from another deployment's table names a secret that is not ours."""
    account = accounts.get(account_key(organisation_id))
    return account if account and account.secret_name == secret_name(organisation_id) else None


def keys_of(organisation_id: int) -> StripeKeys | None:
    if account := account_of(organisation_id):
        deployed().require("sales")
        errors = aws.secrets().exceptions
        with suppress(errors.ResourceNotFoundException, errors.InvalidRequestException):
            return _fetch(account.secret_name, account.secret_version)
    return None


def was_connected(organisation_id: int) -> bool:
    """Also where its keys are missing, as after an import, and no admin has given them up."""
    return accounts.get(account_key(organisation_id)) is not None


def disconnection(organisation_id: int) -> Write:
    return accounts.remove(account_key(organisation_id))


def put_keys(organisation_id: int, keys: StripeKeys) -> str:
    """Returns their version. They are in force once an account names it."""
    for pause in _PAUSES:
        time.sleep(pause)
        with suppress(aws.secrets().exceptions.InvalidRequestException):
            return _put(secret_name(organisation_id), json.dumps(asdict(keys)))
    raise Unavailable("The old Stripe keys are still being deleted. Try again in a minute")


def _put(name: str, value: str) -> str:
    try:
        return aws.secrets().put_secret_value(SecretId=name, SecretString=value)["VersionId"]
    except aws.secrets().exceptions.ResourceNotFoundException:
        kms_key: Any = {"KmsKeyId": arn} if (arn := os.environ.get(SECRETS_KEY_VARIABLE)) else {}
        return aws.secrets().create_secret(Name=name, SecretString=value, **kms_key)["VersionId"]


def delete_keys(organisation_id: int) -> None:
    deployed().require("sales")
    errors = aws.secrets().exceptions
    with suppress(errors.ResourceNotFoundException, errors.InvalidRequestException):
        aws.secrets().delete_secret(SecretId=secret_name(organisation_id), ForceDeleteWithoutRecovery=True)


@lru_cache(maxsize=64)
def _fetch(name: str, version: str) -> StripeKeys:
    """By version, as just after a change Secrets Manager may still give the old value as the current one."""
    secret = aws.secrets().get_secret_value(SecretId=name, VersionId=version)
    return StripeKeys(**json.loads(secret["SecretString"]))
