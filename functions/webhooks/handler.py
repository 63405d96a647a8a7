from safelight.foundation.jobs.worker import Worker
from safelight.usecases.webhooks.calling import call_webhook

handler = Worker([call_webhook])
