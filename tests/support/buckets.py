"""A team's own bucket, and imports from it."""

import json
import os

from safelight.foundation import aws, ids
from safelight.foundation.declaration import SOURCES_VARIABLE
from safelight_cli.sandbox import provisioning, queues
from tests.infra.templates import SOURCE_BUCKET
from tests.support import roll
from tests.support.team import ok


class Folder:
    """A folder of its own in the bucket, which is open to one organisation."""

    def __init__(self, organisation_id):
        self.prefix = f"{ids.new_token()}/"
        self.url = f"s3://{SOURCE_BUCKET}/{self.prefix}"
        opened = json.loads(os.environ.get(SOURCES_VARIABLE, "{}"))
        opened.setdefault(str(organisation_id), []).append(self.url)
        provisioning.open_sources(opened)

    def put(self, name, content=None, **options):
        content = roll.new_picture() if content is None else content
        aws.s3().put_object(Bucket=SOURCE_BUCKET, Key=self.prefix + name, Body=content, **options)
        return content

    def remove(self, name):
        aws.s3().delete_object(Bucket=SOURCE_BUCKET, Key=self.prefix + name)

    def start(self, client, within="", **fields):
        return Import(
            self, client, ok(client.post("/v2/imports", json={"source": self.url + within, **fields}), 201)
        )

    def take(self, client, within="", **fields):
        started = self.start(client, within, **fields)
        queues.drain()
        return started

    def photos(self, client, **query):
        """By their names in the folder."""
        listed = roll.listed(client, **query)
        named = {
            each["external_id"].removeprefix(self.prefix): each for each in listed if each["external_id"]
        }
        assert len(named) == sum(bool(each["external_id"]) for each in listed)
        return named


class Import:
    def __init__(self, folder, client, started):
        self._folder, self._client = folder, client
        self.id, self.path = started["id"], f"/v2/imports/{started['id']}"

    def __getitem__(self, field):
        return ok(self._client.get(self.path))[field]

    def counts(self, *names):
        counts = self["counts"]
        return tuple(counts[name] for name in names)

    def left_out(self, field="code"):
        files = roll.listed(self._client, f"{self.path}/left-out")
        return {each["key"].removeprefix(self._folder.prefix): each[field] for each in files}

    def pause(self):
        return ok(self._client.post(f"{self.path}/pause"))

    def resume(self):
        return ok(self._client.post(f"{self.path}/resume"))
