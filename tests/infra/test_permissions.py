"""The roles are narrow, and the check that they are wide enough can fail."""

from copy import deepcopy

import pytest

from safelight.foundation.declaration import FUNCTIONS, WHOLE, Bucket, Queue, Table
from safelight_cli.sandbox import queues
from tests.infra import aws_calls
from tests.infra.policies import allowances, refused
from tests.infra.templates import Template, as_list, as_text
from tests.support.team import Team, ok


def who_may(template, actions, resource):
    return {
        name
        for name, function in WHOLE.functions.items()
        for action, arn in allowances(template, function)
        if action in actions and arn.startswith(f"<{template.id_of(resource)}>")
    }


def test_each_function_has_a_role_of_its_own_with_no_wildcard_but_x_rays(template):
    roles = template.all("IAM::Role")
    assert len(roles) == len(WHOLE.functions)
    assert not any(role.keys() & {"ManagedPolicyArns", "Policies"} for role in roles.values())
    for function in WHOLE.functions.values():
        for action, resource in allowances(template, function):
            assert "*" not in action
            assert resource.startswith("<") or "/stripe/" in resource or action.startswith("xray:")


def test_only_the_keepers_of_accounts_write_credentials(template):
    keepers = {"accounts", "oauth", "jobs"}
    assert who_may(template, {"dynamodb:PutItem", "dynamodb:UpdateItem"}, Table.ACCOUNTS) == keepers
    # The other two delete a pass of the first release as it becomes an order.
    assert who_may(template, {"dynamodb:DeleteItem"}, Table.ACCOUNTS) == keepers | {"groups", "sales"}


def test_only_render_writes_an_original_and_nothing_can_destroy_one(template):
    assert who_may(template, {"s3:PutObject"}, Bucket.ORIGINALS) == {"render"}
    assert who_may(template, {"s3:DeleteObjectVersion"}, Bucket.ORIGINALS) == set()


@pytest.fixture(scope="module")
def calls(sandbox, operator):
    """Those of an upload that is downloaded, copied and deleted."""
    with aws_calls.recording() as recorded:
        key = Team(operator, "Recorded").key
        photo = key.upload(key.new_group())
        key.download(photo["Original"])
        path = f"/v1/Photo/{photo['PhotoId']}"
        assert key.put(path, json={"GroupId": key.new_group()["GroupId"], "DoCopy": True}).is_success
        ok(key.delete(path))
        sandbox.cdn = False  # So that the next request is passed on.
        answer = key.get("/v1/me/")
        sandbox.cdn = True
        ok(answer)
        queues.drain()
    return recorded


def without(template, function, action, resource):
    """A copy in which that function's statements on the resource lack the action."""
    changed = Template(deepcopy(template.document))
    for statement in changed.statements(function):
        if any(as_text(arn).startswith(f"<{resource}>") for arn in as_list(statement["Resource"])):
            statement["Action"] = [each for each in as_list(statement["Action"]) if each != action]
    return changed


def test_the_stack_allows_what_the_functions_do(template, calls):
    assert {call.function.name for call in calls} == {"accounts", "groups", "render", "delivery", "jobs"}
    assert refused(calls, template) == set()


@pytest.mark.parametrize(
    ("name", "action", "resource"),
    [
        pytest.param("render", "dynamodb:UpdateItem", Table.PHOTOS, id="an item of a transaction"),
        pytest.param("render", "s3:PutObject", Bucket.MEDIA, id="a call from another thread"),
        pytest.param("render", "s3:DeleteObjectVersion", Bucket.INCOMING, id="a version"),
        pytest.param("delivery", "s3:GetObject", Bucket.ORIGINALS, id="a presigned URL"),
        pytest.param("groups", "s3:GetObject", Bucket.ORIGINALS, id="the source of a copy"),
        pytest.param("groups", "sqs:SendMessage", Queue.JOBS, id="a job"),
    ],
)
def test_a_missing_permission_is_noticed(template, calls, name, action, resource):
    missing = refused(calls, without(template, FUNCTIONS[name], action, template.id_of(resource)))

    assert (name, action, resource.variable) in {(c.function.name, c.action, c.variable) for c in missing}
    assert {(call.function.name, call.action) for call in missing} == {(name, action)}


def test_a_name_that_is_read_but_not_in_the_environment_is_noticed(template, calls):
    changed = Template(deepcopy(template.document))
    del changed.function(FUNCTIONS["render"])[1]["Environment"]["Variables"][Bucket.MEDIA.variable]

    assert "render: reads the name on SAFELIGHT_BUCKET_MEDIA" in map(str, refused(calls, changed))


def test_a_function_missing_from_its_callers_environment_is_noticed(template, calls):
    changed = Template(deepcopy(template.document))
    del changed.function(FUNCTIONS["delivery"])[1]["Environment"]["Variables"][FUNCTIONS["accounts"].variable]

    assert list(map(str, refused(calls, changed))) == [
        "delivery: lambda:InvokeFunction on SAFELIGHT_FUNCTION_ACCOUNTS"
    ]
