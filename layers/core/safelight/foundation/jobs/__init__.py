"""Work that happens later, or in another function, and is never lost.

A job is stored in the transaction that makes it necessary, and stays stored until it has run. So a
job may run twice or late, and each must be safe to repeat.
"""

from safelight.foundation.jobs.model import Job
from safelight.foundation.jobs.scheduling import (
    Scheduled,
    at_once,
    resend_unfinished,
    run_now,
    schedule,
    send_due,
    storing,
    timer,
)

__all__ = [
    "Job",
    "Scheduled",
    "at_once",
    "resend_unfinished",
    "run_now",
    "schedule",
    "send_due",
    "storing",
    "timer",
]
