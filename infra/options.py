"""The values that the `Safelight` construct takes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from aws_cdk import RemovalPolicy, Token
from aws_cdk import aws_certificatemanager as acm
from aws_cdk import aws_cognito as cognito

from safelight.foundation.declaration import Layout

_STAGE = re.compile(r"[A-Za-z0-9][A-Za-z0-9-]{0,23}")
_HOST = re.compile(r"([a-z0-9-]+\.)+[a-z0-9-]+")
_ADDRESS = re.compile(r"[A-Za-z0-9._+-]+@([A-Za-z0-9-]+\.)+[A-Za-z0-9-]+")
_ORIGIN = re.compile(r"\*|https?://[a-z0-9.-]+(:[0-9]+)?")
_KEY_ARN = re.compile(r"arn:[\w-]+:kms:[\w-]+:[0-9]{12}:key/[\w-]+")
_WEB_ACL_ARN = re.compile(r"arn:[\w-]+:wafv2:us-east-1:[0-9]{12}:global/webacl/[\w-]+/[\w-]+")
_REDIRECT = re.compile(r"(http://localhost(:[0-9]+)?(/[^\s#]*)?|(?!http:)[a-z][a-z0-9+.-]*://[^\s#]+)")
DEFAULT_REDIRECT = "http://localhost:3000/callback"
_LEAST_MEMORY_MB = 512
_LARGE_POSTS_MEMORY_MB = 1024
_LOG_DAYS = (
    *(1, 3, 5, 7, 14, 30, 60, 90, 120, 150, 180, 365),
    *(400, 545, 731, 1096, 1827, 2192, 2557, 2922, 3288, 3653),
)
_PARAMETER_PATH = re.compile(r"(?!/(aws|ssm))(/[\w.-]+){1,14}", re.ASCII | re.IGNORECASE)


class BadOption(ValueError):
    """Found at synthesis, where CloudFormation would find it minutes into a deploy, or never."""


@dataclass(frozen=True)
class Domain:
    name: str
    certificate: acm.ICertificate
    """In us-east-1 for the CDN. Without the CDN, in the stack's own region."""

    def __post_init__(self) -> None:
        if not (Token.is_unresolved(self.name) or _HOST.fullmatch(self.name)):
            raise BadOption(f"domain: {self.name!r} is not a lower-case host name such as photos.example.com")


@dataclass(frozen=True)
class ExistingUserPool:
    pool: cognito.IUserPool
    client_ids: Sequence[str] = ()
    """The app clients whose tokens are accepted. With none, a client is added to the pool."""


@dataclass(frozen=True)
class Throttle:
    """The gateway's limit on each route, for all callers together. Behind the CDN a function has one."""

    rate: int = 500
    """Requests a second."""
    burst: int = 1000

    def __post_init__(self) -> None:
        if min(self.rate, self.burst) < 1:
            raise BadOption("A throttle's rate and burst must be at least 1, or every request is refused")


def checked_stage(stage: str) -> str:
    if not _STAGE.fullmatch(stage):
        raise BadOption(f"stage: {stage!r} must be 1 to 24 letters, digits and hyphens")
    return stage


def checked_parts(parts: str | Sequence[str] | None, large_posts: bool, extras: Sequence[str] = ()) -> Layout:
    try:
        return Layout.checked(parts, large_posts=large_posts, extras=extras)
    except ValueError as error:
        raise BadOption(str(error)) from None


def check_room_for_large_posts(has_cdn: bool, max_memory: int | None) -> None:
    if not has_cdn:
        raise BadOption("largePosts needs the CDN, which sends such a request to the relay")
    if max_memory and max_memory < _LARGE_POSTS_MEMORY_MB:
        raise BadOption(
            f"largePosts needs {_LARGE_POSTS_MEMORY_MB} MB in a function, which is over maxMemory"
        )


def checked_removal(policy: RemovalPolicy) -> RemovalPolicy:
    if policy is RemovalPolicy.SNAPSHOT:
        raise BadOption("removal policy: tables and buckets take no snapshot. Retain or destroy them")
    return policy


def checked_parameter_prefix(prefix: str) -> str:
    if Token.is_unresolved(prefix):
        return prefix
    if not _PARAMETER_PATH.fullmatch(path := "/" + prefix.strip().strip("/")):
        raise BadOption(f"parameterPrefix: {prefix!r} is not like /photos/prod, or starts with aws or ssm")
    return path


def checked_origins(origins: Sequence[str]) -> list[str]:
    """As browsers send them: in lower case, with no slash at the end."""
    checked = [each if Token.is_unresolved(each) else each.strip().rstrip("/").lower() for each in origins]
    for origin in checked:
        if not (Token.is_unresolved(origin) or _ORIGIN.fullmatch(origin)):
            raise BadOption(f"CORS origin: {origin!r} is neither * nor like https://app.example.com")
    return ["*"] if "*" in checked else checked


def checked_address(address: str) -> str:
    if not (Token.is_unresolved(address) or _ADDRESS.fullmatch(address)):
        raise BadOption(f"mailFrom: {address!r} is not a bare address such as photos@example.com")
    return address


def checked_concurrency(workers: int) -> int:
    if not 2 <= workers <= 1000:
        raise BadOption(f"render concurrency: {workers} is outside Lambda's range of 2 to 1000")
    return workers


def checked_memory(megabytes: int | None) -> int | None:
    if megabytes is not None and megabytes < _LEAST_MEMORY_MB:
        raise BadOption(f"max memory: {megabytes} is under the {_LEAST_MEMORY_MB} MB that photos need")
    return megabytes


def checked_log_days(days: int) -> int:
    if days not in _LOG_DAYS:
        raise BadOption(f"log retention: CloudWatch keeps logs for {', '.join(map(str, _LOG_DAYS))} days")
    return days


def checked_key_arn(arn: str) -> str:
    if not _KEY_ARN.fullmatch(arn):
        raise BadOption(f"kmsKeyArn: {arn!r} is not a key's ARN, which ends in key/<id>. An alias won't do")
    return arn


def checked_web_acl(arn: str, has_cdn: bool) -> str:
    if not has_cdn:
        raise BadOption("A web ACL needs the CDN: AWS WAF can't be put before an HTTP API")
    if not (Token.is_unresolved(arn) or _WEB_ACL_ARN.fullmatch(arn)):
        raise BadOption(f"web ACL: {arn!r} is not the ARN of one for CloudFront, in us-east-1 and global")
    return arn


def checked_sign_up(is_on: bool, redirects: Sequence[str], *, has_own_pool: bool) -> list[str]:
    """Where the sign-in page may send a browser back to. Empty if there is to be no page."""
    if redirects and not is_on:
        raise BadOption("signInRedirects needs selfSignUp")
    if is_on and not has_own_pool:
        raise BadOption(
            "selfSignUp is for the stack's own pool. With userPoolId, set up your pool's page yourself"
        )
    given = [redirects] if isinstance(redirects, str) else list(dict.fromkeys(redirects))
    for each in given:
        if not Token.is_unresolved(each) and not _REDIRECT.fullmatch(each):
            raise BadOption(
                f"signInRedirects: Cognito would refuse {each!r}. "
                "Give an https:// address, your app's own such as myapp://signed-in, or http://localhost"
            )
    return given or ([DEFAULT_REDIRECT] if is_on else [])
