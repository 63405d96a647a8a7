"""The environment that the handlers find, which leads them nowhere but to this process."""

import os
from collections.abc import Iterable, Mapping

from safelight.foundation import sources
from safelight.foundation.declaration import (
    EXTRAS_VARIABLE,
    FUNCTIONS,
    LARGE_POSTS_VARIABLE,
    MAIL_FROM_VARIABLE,
    MAIL_LINKS_VARIABLE,
    SOURCES_VARIABLE,
    STRIPE_URL_VARIABLE,
    Bucket,
    Bus,
    Layout,
    Queue,
    Resource,
    Secret,
    Table,
    deployed,
)
from safelight.foundation.sources import Source

ACCOUNT = "123456789012"
REGION = "us-east-1"
MAIL_FROM = "photos@example.com"
_MEMORY_VARIABLE = "AWS_LAMBDA_FUNCTION_MEMORY_SIZE"


def name_of(resource: Resource) -> str:
    return f"safelight-{resource}"


def cap_memory(megabytes: int | None) -> None:
    """Lambda tells a function its memory, and those that decode pictures go by that."""
    os.environ.pop(_MEMORY_VARIABLE, None)
    if megabytes:
        os.environ[_MEMORY_VARIABLE] = str(min(megabytes, FUNCTIONS[Queue.RENDER].memory_mb))


def send_mail(base_url: str | None) -> None:
    """With links to that address, or with None as a stack without `mailFrom`."""
    for variable, value in ((MAIL_FROM_VARIABLE, MAIL_FROM), (MAIL_LINKS_VARIABLE, base_url)):
        os.environ.pop(variable, None)
        if base_url and value:
            os.environ[variable] = value


def use_parts(layout: Layout) -> None:
    for variable in (LARGE_POSTS_VARIABLE, EXTRAS_VARIABLE):
        os.environ.pop(variable, None)
    os.environ.update(layout.environment)


def use_sources(opened: Mapping[str, Iterable[Source]]) -> None:
    extras = {*deployed().extras} - {"ingest"} | ({"ingest"} if opened else set())
    os.environ.update({SOURCES_VARIABLE: sources.spelled(opened), EXTRAS_VARIABLE: ",".join(sorted(extras))})


def use_stripe_at(url: str) -> None:
    """Whatever is named here, the handlers call only an address on this machine."""
    os.environ[STRIPE_URL_VARIABLE] = url


def enter(aws_endpoint: str) -> None:
    for variable in [name for name in os.environ if name.startswith(("AWS_", "SAFELIGHT_", "MOTO_"))]:
        del os.environ[variable]
    named: list[Resource] = [*Table, *Bucket, *Secret, *Bus]
    os.environ.update(
        {
            "AWS_ENDPOINT_URL": aws_endpoint,
            "AWS_DEFAULT_REGION": REGION,
            "AWS_ACCESS_KEY_ID": "sandbox",
            "AWS_SECRET_ACCESS_KEY": "sandbox",
            "AWS_EC2_METADATA_DISABLED": "true",
            "AWS_CONFIG_FILE": os.devnull,
            "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
            "POWERTOOLS_METRICS_DISABLED": "true",
            **{resource.variable: name_of(resource) for resource in named},
            **{queue.variable: f"{aws_endpoint}/{ACCOUNT}/{name_of(queue)}" for queue in Queue},
            **{function.variable: function.name for function in FUNCTIONS.values()},
        }
    )
