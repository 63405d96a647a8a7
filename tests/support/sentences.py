"""Many audited actions are put together at run time, so every test watches for one with no sentence."""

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
