"""The examples of the stack's options are synthesized. The rehearsal runs the commands that deploy it."""

import json
import re

import pytest

from safelight.foundation.telemetry import Announcement
from tests.docs.pages import ROOT, examples
from tests.infra.templates import Template, default_template, new_app, ready_app

OPTIONS, OPERATING, IMPORTS = (ROOT / f"docs/{name}.md" for name in ("options", "operating", "imports"))
CDK_JSONS = [json.loads(block)["context"] for page in (OPTIONS, IMPORTS) for block in examples(page, "json")]

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("context", CDK_JSONS, ids=lambda context: ",".join(context["stages"]["prod"]))
def test_each_cdk_json_synthesizes_and_changes_the_stack(context):
    assert ready_app(**context).resources.keys() != default_template().resources.keys()


def test_the_construct_in_another_app_sends_its_events_to_that_apps_function(tmp_path):
    from aws_cdk import Stack, aws_lambda

    stack = Stack(app := new_app(tmp_path), "Shop")
    code, runtime = aws_lambda.Code.from_inline("handler = print"), aws_lambda.Runtime.PYTHON_3_13
    function = aws_lambda.Function(stack, "Notify", code=code, runtime=runtime, handler="index.handler")
    (example,) = examples(OPTIONS, "python")

    exec(example, {"stack": stack, "notify_customer": function})

    template = Template(app.synth().get_stack_by_name("Shop").template)
    (rule,) = [each for id, each in template.all("Events::Rule").items() if id.startswith("OnPhotoReady")]
    assert rule["EventPattern"] == {"source": ["safelight"], "detail-type": [Announcement.PHOTO_READY]}
    assert rule["EventBusName"]["Ref"] in template.all("Events::EventBus")


def test_the_page_names_every_option_and_every_event():
    from safelight_infra.app import _OPTIONS

    page = OPTIONS.read_text()
    assert [name for name in (*_OPTIONS, *Announcement) if f"`{name}`" not in page] == []


def test_the_outputs_that_the_pages_name_exist():
    given = {"selfSignUp": True, "ingestFrom": {"1": "old-photos"}, "domain": "photos.example.com"}
    template = ready_app(**given, certificateArn="arn:aws:acm:us-east-1:123456789012:certificate/1")
    text = "".join(page.read_text() for page in (ROOT / "docs/deploy.md", OPTIONS, OPERATING, IMPORTS))

    named = set(re.findall(r"\bSafelight[A-Z]\w+", text))

    assert named
    assert named <= template.document["Outputs"].keys()


def test_the_counts_of_resources_are_current():
    whole, hail = (len(each.resources) for each in (default_template(), ready_app(parts="hail")))

    assert f"has {whole} resources, and one with `parts=hail` has {hail}." in OPERATING.read_text()
