from collections.abc import Iterator

from aws_cdk import Duration
from aws_cdk import aws_sqs as sqs
from constructs import Construct

from safelight.foundation.declaration import FUNCTIONS, MAX_DELIVERIES, WHOLE, Layout, Queue

RETENTION_DAYS = 14
# Also how soon a failure is tried again, so it stays close to the function's own timeout.
_VISIBILITY_MARGIN_SECONDS = 60


class Queues(Construct):
    def __init__(self, scope: Construct, id: str, layout: Layout = WHOLE) -> None:
        super().__init__(scope, id)
        self.dead_letters = {queue: self._create(f"{queue.title()}DeadLetters") for queue in layout.queues}
        self._queues = {
            queue: self._create(
                queue.title(),
                Duration.seconds(FUNCTIONS[queue].timeout_seconds + _VISIBILITY_MARGIN_SECONDS),
                sqs.DeadLetterQueue(queue=self.dead_letters[queue], max_receive_count=MAX_DELIVERIES),
            )
            for queue in layout.queues
        }

    def __iter__(self) -> Iterator[Queue]:
        return iter(self._queues)

    def __getitem__(self, queue: Queue) -> sqs.Queue:
        return self._queues[queue]

    def _create(
        self, id: str, visibility: Duration | None = None, dead_letters: sqs.DeadLetterQueue | None = None
    ) -> sqs.Queue:
        return sqs.Queue(
            self,
            id,
            encryption=sqs.QueueEncryption.SQS_MANAGED,
            enforce_ssl=True,
            retention_period=Duration.days(RETENTION_DAYS),
            visibility_timeout=visibility,
            dead_letter_queue=dead_letters,
        )
