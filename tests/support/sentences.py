"""Many actions of the audit trail are put together as they are recorded, so every test watches for a new one."""

import pytest

from safelight.stores import audit
from safelight_functions.delivery.audit_sentences import SENTENCES


@pytest.fixture(autouse=True)
def actions_without_a_sentence():
    unknown, entry = set(), audit.entry

    def watched(actor, organisation_id, action, *rest):
        if action not in SENTENCES:
            unknown.add(action)
        return entry(actor, organisation_id, action, *rest)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(audit, "entry", watched)
        yield unknown
    assert not unknown, f"Give {sorted(unknown)} a sentence in functions/delivery/audit_sentences.py"
