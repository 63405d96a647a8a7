"""Sends email through SES, keeps an address until its email has gone, and counts requests for lost links."""

import uuid
from email.utils import formataddr

from safelight.foundation import aws, clock, ids
from safelight.foundation.declaration import Table, mail_from
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Write
from safelight.stores.orders import digest_of, of_digest

GIVE_UP_SECONDS = 3 * clock.DAY
_NAME_LENGTH = 60


@immutable(kw_only=True)
class Reminders(Record):
    at: Key
    asked_at: tuple[float, ...] = ()


@immutable(kw_only=True)
class Addressee(Record):
    """Whom one queued email is for. It is not sent once this is gone."""

    at: Key
    organisation_id: int
    email: str
    asked_at: float


@immutable(kw_only=True)
class Mailing(Record):
    """The messages of one request, kept so that a retry does not queue them again."""

    id: str
    created_at: float

    def message_id(self, number: int) -> str:
        return str(uuid.uuid5(uuid.UUID(self.id), str(number)))


mailings = Rows(
    Table.IDEMPOTENCY, Mailing, lambda row: Key(f"mailing#{row.id}"), lambda row: row.created_at + clock.DAY
)
reminders = Rows(Table.SALES, Reminders, lambda row: row.at, lambda row: max(row.asked_at) + clock.DAY)
addressees = Rows(Table.SALES, Addressee, lambda row: row.at, lambda row: row.asked_at + GIVE_UP_SECONDS)


def addressee(organisation_id: int, email: str) -> Addressee:
    at = Key(f"addressees#{of_digest(organisation_id, digest_of(email))}", ids.new_uuid())
    return Addressee(at=at, organisation_id=organisation_id, email=email, asked_at=clock.now())


def forget(organisation_id: int, email_digest: str) -> list[Write]:
    waiting = addressees.query(f"addressees#{of_digest(organisation_id, email_digest)}")
    return [addressees.remove(row.at) for row in waiting]


def reminders_to(organisation_id: int, email_digest: str) -> Reminders:
    key = Key(f"reminded#{of_digest(organisation_id, email_digest)}")
    return reminders.get(key) or Reminders(at=key)


def send(to: str, sender_name: str, subject: str, text: str) -> None:
    """Plain text, so nothing that a customer or a member typed can become markup."""
    aws.client("sesv2").send_email(
        FromEmailAddress=formataddr((_one_line(sender_name)[:_NAME_LENGTH], mail_from())),
        Destination={"ToAddresses": [to]},
        Content={
            "Simple": {
                "Subject": {"Data": _one_line(subject), "Charset": "UTF-8"},
                "Body": {"Text": {"Data": text, "Charset": "UTF-8"}},
            }
        },
    )


def _one_line(text: str) -> str:
    """Nor may a mail program take part of it for an encoded word."""
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return " ".join(printable.split()).replace("=?", "= ?")
