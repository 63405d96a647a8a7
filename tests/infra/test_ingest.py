"""The option `ingestFrom`."""

import json

import pytest

from safelight.foundation.declaration import FUNCTIONS, SOURCES_VARIABLE, WHOLE, Queue
from safelight.foundation.sources import Source
from safelight_infra import ingest
from safelight_infra.options import BadOption
from tests.infra.templates import Template, as_list, as_text, new_app, ready_app

INGEST = FUNCTIONS["ingest"]
BUCKET = "arn:<AWS::Partition>:s3:::old-photos"


def test_without_it_the_stack_has_nothing_for_imports(template):
    assert "ingest" not in json.dumps(template.document).lower()


@pytest.mark.slow
def test_one_function_may_list_and_read_the_named_folder_and_nothing_more():
    template = ready_app(ingestFrom="7=s3://old-photos/2019", renderConcurrency=20)

    def on_the_source(function):
        return [
            (each["Action"], as_text(resource), each.get("Condition"))
            for each in template.statements(function)
            for resource in as_list(each["Resource"])
            if "old-photos" in as_text(resource) or "kms" in str(each["Action"])
        ]

    assert on_the_source(INGEST) == [
        ("s3:ListBucket", BUCKET, {"StringLike": {"s3:prefix": "2019/*"}}),
        ("s3:GetObject", f"{BUCKET}/2019/*", None),
        ("kms:Decrypt", "*", {"StringLike": {"kms:ViaService": "s3.*.amazonaws.com"}}),
    ]
    assert not any(map(on_the_source, WHOLE.functions.values()))
    assert template.environment(INGEST)[SOURCES_VARIABLE] == '{"7":["old-photos/2019/"]}'
    assert template.function(INGEST)[1]["RecursiveLoop"] == "Allow"
    feeds = {
        as_text(each["EventSourceArn"]): each for each in template.all("Lambda::EventSourceMapping").values()
    }
    assert feeds[f"<{template.id_of(Queue.INGEST)}>"]["ScalingConfig"] == {"MaximumConcurrency": 10}


@pytest.mark.slow
def test_the_construct_takes_a_bucket_of_the_same_app(tmp_path):
    from aws_cdk import Stack
    from aws_cdk import aws_s3 as s3

    from safelight_infra import Safelight

    stack = Stack(app := new_app(tmp_path), "Shop")
    Safelight(stack, "Photos", parts="none", ingest_from={7: s3.Bucket(stack, "Old")})

    template = Template(app.synth().get_stack_by_name("Shop").template)
    (old,) = (id for id in template.all("S3::Bucket") if id.startswith("Old"))
    assert template.environment(INGEST)[SOURCES_VARIABLE] == f'{{"7":["<{old}>/"]}}'


@pytest.mark.parametrize(
    "typed",
    [
        {"7": ["s3://old-photos/a,b", "nas"]},
        {7: ("S3://old-photos/a,b/", "arn:aws:s3:::nas")},
        '{"7": ["old-photos/a,b", "s3://nas/"]}',
        "7=s3://old-photos/a,b, 7=s3://nas",
    ],
)
def test_it_is_read_as_people_type_it(typed):
    assert ingest.checked_sources(ingest.from_context(typed)) == {
        "7": [Source("old-photos", "a,b/"), Source("nas")]
    }


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("s3://old-photos", "ID=s3://old-photos"),
        (["s3://old-photos"], "each organisation's buckets"),
        ({"Rapid Rafting": "old-photos"}, "not an organisation's id"),
        ({"7": "https://example.com"}, "s3://bucket"),
        ({"7": "old-photos/20*"}, "no wildcard"),
        ({"7": "fast--use1-az4--x-s3"}, "directory bucket"),
        ({"7": [f"old-photos/{number}" for number in range(100)]}, "environment"),
    ],
)
def test_what_could_not_work_is_refused_at_synthesis(typed, cause):
    with pytest.raises(BadOption, match=cause):
        ingest.checked_sources(ingest.from_context(typed))
