"""Keeps an import from overwriting or taking anything of the organisations that are here already."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from safelight.foundation import aws
from safelight.foundation.declaration import Bucket, Secret, Table
from safelight.foundation.storage import Key
from safelight.foundation.storage.reads import get_items, query_items
from safelight.stores import accounts, brands, deployment, erasures, everything, imports, issuers, webhooks
from safelight.usecases.accounts import credentials
from safelight.usecases.brands import pages

from .exporting import keys_in
from .layout import EXPORTED_PREFIXES, BackupError, Manifest, Row
from .rows import Kind, in_batches, kind_of, row_for

_BATCH_ROWS = 1000


class Residents:
    """Looks at what is here, and writes nothing. Raises `BackupError` if the export can't stand beside it."""

    def __init__(self, manifest: Manifest, rows: Callable[[], Iterator[Row]]) -> None:
        self.notes: list[str] = []
        self._exported: dict[Kind, list[Row]] = defaultdict(list)
        for row in rows():
            if (kind := kind_of(row)) and kind is not Kind.JOB:
                self._exported[kind].append(row)
        self._users = [accounts.users.read(item) for _, item in self._exported[Kind.USER]]
        self.arriving = {
            accounts.organisations.read(item).id for _, item in self._exported[Kind.ORGANISATION]
        }
        unfinished = imports.unfinished.query(imports.UNFINISHED)
        begun = {row.organisation_id for row in unfinished if row.records_sha256 == manifest.records.sha256}
        here = set(_organisation_ids())
        self._residents = here - begun
        self.have_all_arrived = bool(self.arriving) and self.arriving <= here
        if self.arriving & self._residents:
            raise BackupError("An organisation of this export is already here. Import into a new deployment")
        if any(map(erasures.find, self.arriving - begun)):
            raise BackupError(
                "An organisation of this export is being erased here. Import once that has ended"
            )

        self._changed: dict[tuple[Table, Key], Row | None] = {}
        self._keep_the_operators()
        self._leave_out_issuers_taken()
        self._switch_off_webhooks()
        taken = self._names_taken()
        self._unlink_cognito_users(taken)
        self._losing_page = [
            brand
            for brand in (brands.brands.read(item) for _, item in self._exported[Kind.BRAND])
            if f"brand-page#{brand.page_name}" in taken
        ]
        for brand in self._losing_page:
            self._replace(row_for(brands.brands, replace(brand, page_name="")))
        if self._residents:
            self._refuse_overlap(rows(), is_resumed=bool(begun))
        self.takes_secret = self._may_take_secret(manifest)

    def make_room_in(self, rows: Iterable[Row]) -> Iterator[Row]:
        """The export's rows as they may be written here."""
        return filter(None, (self._changed.get((row[0], Key.of(row[1])), row) for row in rows))

    def rename_pages(self) -> Iterator[str]:
        """Gives a page to each brand whose name for it was taken, and says so."""
        for brand in self._losing_page:
            pages.give_page(brand)
            if named := brands.find(brand.organisation_id, brand.id):
                yield f"Renamed {brand.page_path} to {named.page_path}, as another brand here has that page."

    def _keep_the_operators(self) -> None:
        """Only an empty deployment takes the export's operator, who would otherwise rule the residents."""
        keys, settings = self._exported[Kind.OPERATOR_KEY], self._exported[Kind.SETTINGS]
        exported = {Key.of(item) for _, item in keys}
        has_operator = any(
            accounts.credentials.key(each) not in exported for each in credentials.operator_keys()
        )
        if not (self._residents or has_operator):
            return
        self._leave_out([*keys, *settings])
        if keys:
            self.notes.append(
                "Left out the export's operator key: this deployment's own is the operator's. "
                "The organisations' API keys and tokens work as before."
            )
        for _, item in settings:
            theirs = replace(deployment.settings_rows.read(item), revision="")
            if theirs != replace(deployment.settings(), revision=""):
                self.notes.append("Left out the export's /v1/settings, which differ from this deployment's.")

    def _leave_out_issuers_taken(self) -> None:
        for row in self._exported[Kind.ISSUER]:
            trust = issuers.trusts.read(row[1])
            here = issuers.find(trust.id)
            if here:  # Another organisation's, or an earlier try has written it.
                self._leave_out([row])
            if here and here.organisation_id != trust.organisation_id:
                self.notes.append(
                    f"Left out the issuer {trust.issuer} with the audience {trust.audience}, "
                    "which signs in another organisation's members here."
                )

    def _switch_off_webhooks(self) -> None:
        """The deployment that was exported may live on, and a copy must not call its receivers."""
        exported = (webhooks.webhooks.read(item) for _, item in self._exported[Kind.WEBHOOK])
        for webhook in filter(lambda each: each.is_on, exported):
            self._replace(row_for(webhooks.webhooks, webhook.switched_off("It was imported")))
            self.notes.append(
                f"Switched off the webhook {webhook.id} of the organisation {webhook.organisation_id}. "
                "To have events from here, its admin sets `enabled` to true."
            )

    def _names_taken(self) -> set[str]:
        """The partitions of those that someone else has here."""
        own = {str(each) for each in (*self.arriving, *(user.id for user in self._users))}
        taken = set()
        for table, item in (*self._exported[Kind.PAGE_NAME], *self._exported[Kind.COGNITO_USER]):
            key = Key.of(item)
            here = [everything.Row(table, each) for each in query_items(table, key.partition)]
            if any(not row.parent_ids & own for row in here):
                taken.add(key.partition)
            if key.partition in taken or key in (row.key for row in here):  # Or an earlier try has it.
                self._leave_out([(table, item)])
        return taken

    def _unlink_cognito_users(self, taken: set[str]) -> None:
        for user in self._users:
            if f"cognito#{user.cognito_sub}" in taken:
                self._replace(row_for(accounts.users, replace(user, cognito_sub="")))
                self.notes.append(
                    f"Unlinked member {user.id} from the Cognito user {user.cognito_sub}, "
                    "who is another organisation's here."
                )

    def _refuse_overlap(self, rows: Iterable[Row], *, is_resumed: bool) -> None:
        """Every other key holds a random id or token, so only data of the same origin can share one."""
        residents = set(map(str, self._residents))
        written = (row for row in self.make_room_in(rows) if kind_of(row) not in (Kind.JOB, Kind.PROGRESS))
        for table, items in in_batches(written, _BATCH_ROWS):
            here = get_items(table, [Key.of(item) for item in items])
            for item in items:
                row = everything.Row(table, item)
                differs = here.get(row.key, item) != item
                if differs and "expires" in item:  # A count of requests, say, which the resident's replaces.
                    self._leave_out([(table, item)])
                elif row.parent_ids & residents or (differs and not is_resumed):
                    raise BackupError(
                        f"The export's row {row.key.partition} in {table} belongs to what is already here. "
                        "Import into a new deployment"
                    )

    def _may_take_secret(self, manifest: Manifest) -> bool:
        """Whoever has the secret can sign a link to any original, so it comes only where no other's is."""
        current = aws.secrets().get_secret_value(SecretId=Secret.SIGNING.address)["SecretString"]
        if current == manifest.signing_secret:
            return False
        exported = {file.path for file in manifest.files}
        originals = keys_in(Bucket.ORIGINALS, EXPORTED_PREFIXES[Bucket.ORIGINALS])
        if not self._residents:
            return True
        if any(key not in exported for key in originals):
            self.notes.append(
                "Left out the export's signing secret, as this deployment has photos of its own. "
                "Links to originals from before the export don't work here: ask the API for new ones."
            )
            return False
        self.notes.append(
            "The export's signing secret replaces this deployment's, which had no photo to sign for."
        )
        return True

    def _leave_out(self, rows: Iterable[Row]) -> None:
        self._changed |= {(table, Key.of(item)): None for table, item in rows}

    def _replace(self, row: Row) -> None:
        self._changed[row[0], Key.of(row[1])] = row


def _organisation_ids() -> Iterator[int]:
    """From their own rows, as the list of them is incomplete until an upgrade has caught up."""
    after = None
    while True:
        page, after = accounts.organisations.scan("organisation#", "-", after, _BATCH_ROWS)
        yield from (each.id for each in page)
        if after is None:
            return
