"""The studio has a sentence for each action. `support/sentences.py` checks those that tests record."""

import re
from pathlib import Path

from safelight.model.audit import SYSTEM
from safelight.model.codes import CodeState
from safelight.model.orders import State
from safelight.stores import audit
from safelight_cli import openapi
from safelight_functions.delivery.audit_sentences import SENTENCES

ROOT = Path(__file__).parents[2]


def test_each_action_that_the_source_spells_out_has_a_sentence():
    sources = (path.read_text() for top in ("layers", "functions") for path in (ROOT / top).rglob("*.py"))
    recording = (text for text in sources if re.search(r"audit\.(record|entry)\(", text))
    spelled = {action for text in recording for action in re.findall(r'"([a-z_]+\.[a-z_]+)"', text)}
    of_states = {f"code.{each}" for each in CodeState} | {f"order.{each}" for each in State}
    assert {"photo.purged", "gallery.link_ended"} <= spelled
    assert (spelled | of_states) - SENTENCES.keys() == {"order.pending"}  # It is recorded as `placed`.


def test_recording_an_action_without_a_sentence_fails_a_test(actions_without_a_sentence):
    audit.record(SYSTEM, 1, "photo.framed", 2)
    assert actions_without_a_sentence == {"photo.framed"}
    actions_without_a_sentence.clear()


def test_a_sentence_names_at_most_one_subject_with_its_article():
    form = re.compile(r"[a-z][^{}]+(\{an? [^{}]+\}[^{}]*)?")
    assert [each for each in SENTENCES.values() if not form.fullmatch(each)] == []


def test_the_reference_lists_every_action():
    described = openapi.build()["paths"]["/v1/organisations/{organisation_id}/audit"]["get"]["description"]
    assert re.findall(r"^- `(.+?)`: [^{}\n]+$", described, re.MULTILINE) == list(SENTENCES)
