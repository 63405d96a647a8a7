"""`largePosts` in the template. No emulator runs a web function."""

import pytest

from safelight.foundation.declaration import CDN_KEY_HEADER, Bucket
from tests.infra import variants
from tests.infra.edge import code_in
from tests.infra.templates import as_text, ready_app

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def stack():
    return ready_app(**variants.WITH_THE_RELAY)


def test_it_is_off_by_default(template):
    assert "WebFunction" not in str(template.resources)
    assert "relayed/" not in str(template.resources)


def test_only_this_distribution_may_call_it_and_the_callers_credential_gets_through(stack):
    ((distribution, config),) = stack.all("CloudFront::Distribution").items()
    ((endpoint, settings),) = stack.all("Lambda::WebFunctionEndpoint").items()
    (origin,) = (each for each in config["DistributionConfig"]["Origins"] if each["Id"] == "relay")
    access = stack.resources[as_text(origin["OriginAccessControlId"]).strip("<>")]["Properties"]
    (allowed,) = stack.one("Lambda::ResourcePolicy")["PolicyDocument"]["Statement"]

    assert (as_text(origin["DomainName"]), settings["AuthType"]) == (f"<{endpoint}>", "IamAuth")
    assert access["OriginAccessControlConfig"]["SigningBehavior"] == "always-amz-auth"
    assert [each["HeaderName"] for each in origin["OriginCustomHeaders"]] == [CDN_KEY_HEADER]
    assert as_text(allowed["Condition"]["StringEquals"]["aws:SourceArn"]).endswith(f"/<{distribution}>")
    assert code_in(stack, "ViewerRequest").startswith("import cf from 'cloudfront';")


def test_its_role_may_only_log(stack):
    role = as_text(stack.one("Lambda::WebFunctionRevision")["ServiceConfig"]["ExecutionRoleArn"])
    (policy,) = stack.resources[role.strip("<>")]["Properties"]["Policies"]

    assert [each["Action"] for each in policy["PolicyDocument"]["Statement"]] == [
        ["logs:CreateLogStream", "logs:PutLogEvents"]
    ]
    assert role not in str([list(map(as_text, each["Roles"])) for each in stack.all("IAM::Policy").values()])
    assert all("PermissionsBoundary" in each for each in stack.all("IAM::Role").values())


def test_lambda_can_read_its_code_whatever_the_teams_key(stack):
    code = stack.one("Lambda::WebFunctionRevision")["BuildConfig"]["CodeConfig"]["S3Object"]
    bucket = stack.resources[as_text(code["Bucket"]).strip("<>")]["Properties"]

    assert bucket["VersioningConfiguration"] == {"Status": "Enabled"}
    assert variants.KEY not in str(bucket)
    assert "VersionId" in code


def test_a_body_that_no_function_took_expires(stack):
    rules = stack.resources[stack.id_of(Bucket.INCOMING)]["Properties"]["LifecycleConfiguration"]["Rules"]
    (rule,) = (each for each in rules if each.get("Prefix") == "relayed/")

    assert (rule["ExpirationInDays"], rule["NoncurrentVersionExpiration"]) == (1, {"NoncurrentDays": 1})
