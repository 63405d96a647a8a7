"""A sandbox in this process, and a quick way to fill it with photos."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from unittest.mock import patch

import httpx

from safelight.foundation.storage import Key, Write, commit_each
from safelight.stores import photos as store
from safelight.stores.shelves import store as shelves
from safelight.usecases.accounts import credentials
from safelight_cli.sandbox import Sandbox, moto_tables
from tests.support.team import Client, Team


@dataclass(frozen=True)
class Stage:
    sandbox: Sandbox
    operator: Client

    def team(self) -> Team:
        return Team(self.operator, "Rapid Rafting")


@contextmanager
def staged() -> Iterator[Stage]:
    with Sandbox() as sandbox, httpx.Client(base_url=sandbox.url, timeout=600, trust_env=False) as http:
        yield Stage(sandbox, Client(http, credentials.issue_operator_key().secret))


@contextmanager
def bulk_loading() -> Iterator[None]:
    """New photos' rows go straight into the emulator's tables, whose transactions would take minutes."""
    tallies = Counter[Key]()

    def load(*writes: Write) -> None:
        for write in writes:
            request = write.request
            if write.afterwards:  # The feed's hints. A first sync does not need them.
                continue
            if write.verb == "Put":
                moto_tables.tables()[request["TableName"]].put_item(request["Item"])
            else:
                tallies[Key.of(request["Key"])] += int(request["ExpressionAttributeValues"][":amount"]["N"])

    with patch.object(store, "commit", load):
        yield
    commit_each(shelves.counters.add(key, count) for key, count in tallies.items())
