"""Takes a queued zip to its end: finished, or failed with a reason."""

from dataclasses import replace

from safelight.foundation import clock, ids, jobs, telemetry
from safelight.foundation.declaration import FUNCTIONS
from safelight.foundation.errors import Refusal, Unavailable
from safelight.foundation.storage import Write
from safelight.foundation.telemetry import logger
from safelight.model.archives import AnnounceArchive, Archive, BuildArchive, Stage
from safelight.model.events import Event, EventType, Facts
from safelight.stores import archives as store
from safelight.usecases.archives import zipping
from safelight.usecases.archives.upkeep import discard_file
from safelight.usecases.webhooks.announcing import announce

from .sources import sources_of
from .streaming import write_zip

ATTEMPTS = 3
_REPORT_SECONDS = 1
# Stopping short of Lambda's own timeout leaves time to say why, and to clear up.
_WORK_SECONDS = FUNCTIONS["archive"].timeout_seconds - 30
# Drawing JPEGs may take many invocations. It stops early in each, so that the last has time for the zip.
_DRAWING_SECONDS = 4 * clock.MINUTE
_DRAWING_SHARE = 0.8


class _ToBeContinued(Exception):
    pass


def build_archive(job: BuildArchive) -> None:
    stored = store.find(job.archive_id)
    archive = stored and zipping.as_it_stands(stored)
    if archive is None or archive.stage is Stage.FAILED:
        discard_file(job.archive_id)
    elif archive.stage is Stage.QUEUED:
        attempt = _Attempt(archive)
        try:
            attempt.run()
        except Exception as error:
            attempt.recover(error)


def announce_archive(job: AnnounceArchive) -> None:
    if archive := store.find(job.archive_id):
        facts: Facts = {"group_id": archive.group_id, "photos": archive.count, "size": archive.size}
        announce(
            Event(EventType.ZIP_FINISHED, archive.id, archive.organisation_id, job.at or clock.now(), facts)
        )


class _Attempt:
    """Its writes are conditional, so it stops once the zip is no longer its own."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._id = ids.new_uuid()
        self._started_at = clock.now()
        self._has_drawn = False

    def run(self) -> None:
        queued = self._archive
        self._save(replace(queued, stage=Stage.BUILDING, builder=self._id, attempts=queued.attempts + 1))
        if queued.attempts:
            discard_file(queued.id)
        sources = list(
            sources_of(queued, self._report_drawn, is_last_attempt=self._archive.attempts >= ATTEMPTS)
        )
        size = write_zip(queued.key, sources, self._report_zipped)
        self._require_wanted()
        finished = replace(self._archive, stage=Stage.FINISHED, percent=100, size=size)
        count = sum(not source.is_extra for source in sources)
        finished = replace(finished, count=count, left_out=queued.count - count)
        self._save(finished, jobs.schedule(AnnounceArchive(finished.id, clock.now())))

    def recover(self, error: Exception) -> None:
        """Queues the job anew, to try again or to clear up.

        SQS would bring the message back only after its visibility timeout, and a customer is waiting.
        """
        archive = store.find(self._archive.id)  # The write that seemed to fail may have been made.
        if archive is None:
            discard_file(self._archive.id)
        elif archive.stage is Stage.QUEUED:
            raise error
        elif archive.stage is Stage.BUILDING and archive.builder == self._id:
            archive = replace(archive, attempts=1) if self._has_drawn else archive  # It did get further.
            archive = _after(error, archive.as_of_now())
            store.archives.save(archive, jobs.schedule(BuildArchive(archive.id)))
            if archive.failure:
                telemetry.count("ZipFailed")

    def _report_drawn(self, share: float, undrawable: int | None) -> None:
        self._has_drawn = True
        if undrawable:  # A later attempt must not spend its time on it again.
            self._save(replace(self._archive, undrawable=(*self._archive.undrawable, undrawable)))
        self._report(share * _DRAWING_SHARE)
        if clock.now() - self._started_at > _DRAWING_SECONDS:
            raise _ToBeContinued

    def _report_zipped(self, share: float) -> None:
        self._report(_DRAWING_SHARE + share * (1 - _DRAWING_SHARE) if self._has_drawn else share)

    def _report(self, share: float) -> None:
        if clock.now() - self._started_at > _WORK_SECONDS:
            raise Refusal("The zip took too long. Ask for the photos in several zips")
        if clock.now() - self._archive.updated_at >= _REPORT_SECONDS:
            self._require_wanted()
            self._save(replace(self._archive, percent=max(self._archive.percent, int(share * 99))))

    def _require_wanted(self) -> None:
        if failure := zipping.as_it_stands(self._archive).failure:
            raise Refusal(failure)

    def _save(self, archive: Archive, *also: Write) -> None:
        self._archive = store.archives.save(replace(archive, updated_at=clock.now()), *also)


def _after(error: Exception, archive: Archive) -> Archive:
    if isinstance(error, Refusal) and not isinstance(error, Unavailable):
        return archive.failed(error.message)
    if not isinstance(error, _ToBeContinued):
        logger.exception("An attempt at a zip failed", attempt=archive.attempts)
    if archive.failure or archive.attempts >= ATTEMPTS:
        return archive.failed("The photos could not be zipped. Ask for a new zip")
    return replace(archive, stage=Stage.QUEUED, updated_at=clock.now())
