"""Each synthesis of the ready app here has also passed cdk-nag."""

import json
import os
import re

import pytest

from safelight.foundation.declaration import FUNCTIONS, WHOLE, Bucket, Bus, Table
from tests.infra import variants
from tests.infra.templates import Template, as_text, new_app, ready_app


@pytest.fixture(scope="module")
def own_parts():
    return ready_app(**variants.WITH_OWN_PARTS)


@pytest.fixture(scope="module")
def no_cdn():
    return ready_app(**variants.WITHOUT_CDN)


def test_a_custom_domain_is_the_cdns_and_is_in_every_link(own_parts):
    config = own_parts.one("CloudFront::Distribution")["DistributionConfig"]

    assert config["Aliases"] == ["photos.example.com"]
    assert config["ViewerCertificate"]["MinimumProtocolVersion"] == "TLSv1.2_2021"
    assert own_parts.output("BaseUrl") == "https://photos.example.com"
    assert own_parts.environment(FUNCTIONS["groups"])["SAFELIGHT_BASE_URL"] == "https://photos.example.com"


def test_without_the_cdn_each_declared_path_has_a_route_but_deliverys(no_cdn):
    others = [api for api in WHOLE.apis if api.name != "delivery"]

    assert no_cdn.routes() == {"$default": "delivery"} | {
        f"ANY {path}": api.name for api in others for path in api.paths
    }


def test_without_the_cdn_a_custom_domain_is_the_gateways(no_cdn):
    (domain,) = no_cdn.all("ApiGatewayV2::DomainName")

    assert not [each for each in no_cdn.resources.values() if "CloudFront" in each["Type"]]
    assert as_text(no_cdn.one("ApiGatewayV2::ApiMapping")["DomainName"]) == f"<{domain}>"
    assert no_cdn.output("DnsTarget") == f"<{domain}>"


def test_cors_admits_the_named_origins_and_the_studios_uploads(own_parts):
    incoming = own_parts.resources[own_parts.id_of(Bucket.INCOMING)]["Properties"]
    (uploads,) = incoming["CorsConfiguration"]["CorsRules"]

    assert own_parts.one("ApiGatewayV2::Api")["CorsConfiguration"]["AllowOrigins"] == [
        "https://shop.example.com"
    ]
    assert uploads["AllowedOrigins"] == ["https://shop.example.com", "https://photos.example.com"]
    assert uploads["AllowedHeaders"] == ["*"]  # An upload's checksum is a header.


def test_an_existing_pool_is_trusted_in_its_own_region(own_parts):
    environment = own_parts.environment(FUNCTIONS["library"])

    assert environment["SAFELIGHT_COGNITO_ISSUER"] == (
        "https://cognito-idp.eu-west-2.amazonaws.com/eu-west-2_AbCdEf123"
    )
    assert environment["SAFELIGHT_COGNITO_CLIENT_IDS"] == "ios,android"
    assert not own_parts.all("Cognito::UserPool") | own_parts.all("Cognito::UserPoolClient")


def test_an_existing_pool_with_no_client_named_gets_one(no_cdn):
    assert no_cdn.one("Cognito::UserPoolClient")["UserPoolId"] == "eu-west-2_AbCdEf123"


def test_with_self_sign_up_the_same_pool_gains_a_page_and_a_client_for_pkce(template):
    stack = ready_app(
        selfSignUp="true", signInRedirects="myapp://signed-in, https://app.example/back", parts="none"
    )
    ((client_id, client),) = (
        each for each in stack.all("Cognito::UserPoolClient").items() if "Page" in each[0]
    )

    pools = [each.all("Cognito::UserPool") for each in (template, stack)]
    assert pools[0].keys() == pools[1].keys()
    only_admins = [
        pool["AdminCreateUserConfig"]["AllowAdminCreateUserOnly"] for each in pools for pool in each.values()
    ]
    assert (only_admins, stack.one("Cognito::UserPool")["AutoVerifiedAttributes"]) == (
        [True, False],
        ["email"],
    )
    assert (client["AllowedOAuthFlows"], client["GenerateSecret"]) == (["code"], False)
    assert client["CallbackURLs"] == ["myapp://signed-in", "https://app.example/back"]
    assert stack.output("SignInClientId") == f"<{client_id}>"
    assert f"<{client_id}>" in stack.environment(FUNCTIONS["v2"])["SAFELIGHT_COGNITO_CLIENT_IDS"]
    assert ("amazoncognito.com" in stack.output("SignInUrl"), template.all("Cognito::UserPoolDomain")) == (
        True,
        {},
    )


def test_alarms_go_to_the_topic_given(own_parts):
    assert {tuple(each["AlarmActions"]) for each in own_parts.all("CloudWatch::Alarm").values()} == {
        (variants.TOPIC,)
    }
    assert not own_parts.all("SNS::Topic")


def test_limits_can_be_changed(own_parts):
    feeds = own_parts.all("Lambda::EventSourceMapping").values()

    assert own_parts.one("ApiGatewayV2::Stage")["DefaultRouteSettings"]["ThrottlingRateLimit"] == 20
    caps = [feed.get("ScalingConfig", {}).get("MaximumConcurrency", 0) for feed in feeds]
    assert sorted(caps) == [0, 50, 50, 100], "The webhooks' queue has none"


@pytest.mark.parametrize(("variant", "cap"), [("own_parts", 512), ("no_cdn", 2048)])
def test_no_function_has_more_than_the_most_memory(request, variant, cap):
    template = request.getfixturevalue(variant)

    for declared in WHOLE.functions.values():
        assert template.function(declared)[1]["MemorySize"] == min(cap, declared.memory_mb)


def test_a_teams_key_encrypts_all_that_holds_data(no_cdn):
    kinds = (
        "DynamoDB::Table",
        "S3::Bucket",
        "SQS::Queue",
        "SNS::Topic",
        "SecretsManager::Secret",
        "Logs::LogGroup",
    )

    for kind in kinds:
        assert no_cdn.all(kind)
        for name, properties in no_cdn.all(kind).items():
            assert variants.KEY in str(properties), name
            assert "SqsManagedSseEnabled" not in properties
            assert "AES256" not in str(properties)
    for declared in WHOLE.functions.values():
        (use,) = (each for each in no_cdn.statements(declared) if each["Resource"] == variants.KEY)
        assert "s3.<AWS::Region>.amazonaws.com" in map(
            as_text, use["Condition"]["StringEquals"]["kms:ViaService"]
        )


def test_a_key_of_the_same_app_is_opened_to_the_services_that_need_it(tmp_path):
    from aws_cdk import Stack, assertions, aws_kms

    from safelight_infra import Safelight

    stack = Stack(new_app(tmp_path), "Shop")
    Safelight(stack, "Photos", kms_key=aws_kms.Key(stack, "Key"))

    template = Template(assertions.Template.from_stack(stack).to_json())  # This refuses a cycle.
    policy = str(template.one("KMS::Key")["KeyPolicy"])
    for service in ("s3.amazonaws.com", "cloudfront.amazonaws.com", "cloudwatch.amazonaws.com", "logs."):
        assert service in policy
    assert not re.search("ACCOUNT|REGION", policy)


def test_a_teams_other_rules_reach_every_resource(own_parts, template):
    boundaries = {as_text(role["PermissionsBoundary"]) for role in own_parts.all("IAM::Role").values()}

    assert boundaries == {"arn:<AWS::Partition>:iam::<AWS::AccountId>:policy/team/boundary"}
    assert {group["RetentionInDays"] for group in own_parts.all("Logs::LogGroup").values()} == {400}
    assert {group["RetentionInDays"] for group in template.all("Logs::LogGroup").values()} == {90}
    assert own_parts.one("CloudFront::Distribution")["DistributionConfig"]["WebACLId"] == variants.WEB_ACL
    assert template.all("CloudWatch::Dashboard")
    assert not own_parts.all("CloudWatch::Dashboard")


def test_in_a_vpc_lambda_may_make_interfaces_and_the_code_may_not(own_parts):
    (group,) = own_parts.all("EC2::SecurityGroup")

    assert "SecurityGroupIngress" not in own_parts.one("EC2::SecurityGroup")
    for declared in WHOLE.functions.values():
        config = own_parts.function(declared)[1]["VpcConfig"]
        assert config["SubnetIds"] == variants.SUBNETS
        assert list(map(as_text, config["SecurityGroupIds"])) == [f"<{group}>"]
        on_ec2 = (each for each in own_parts.statements(declared) if "ec2:" in str(each["Action"]))
        assert {each["Effect"]: "lambda:SourceFunctionArn" in str(each) for each in on_ec2} == {
            "Allow": False,
            "Deny": True,
        }


def test_events_go_to_the_bus_given(own_parts):
    render = FUNCTIONS["render"]
    (putting,) = (each for each in own_parts.statements(render) if each["Action"] == "events:PutEvents")

    assert not own_parts.all("Events::EventBus")
    assert own_parts.environment(render)[Bus.EVENTS.variable] == putting["Resource"] == variants.BUS


def test_a_throwaway_stage_leaves_nothing_behind(own_parts, template):
    def kept(stack):
        return {
            each["Type"] for each in stack.resources.values() if "Retain" in each.get("DeletionPolicy", "")
        }

    emptied = [each for each in own_parts.resources.values() if each["Type"] == "Custom::S3AutoDeleteObjects"]
    assert kept(template) == {"AWS::DynamoDB::Table", "AWS::S3::Bucket", "AWS::Cognito::UserPool"}
    assert (kept(own_parts), len(emptied)) == (set(), len(Bucket))
    assert kept(ready_app(removalPolicy="destroy", parts="none")) == set()


def test_the_url_and_names_are_parameters(template, own_parts):
    ours = {
        name.removeprefix("/safelight/<AWS::StackName>/"): value
        for name, value in template.parameters().items()
    }
    names = json.loads(ours.pop("names"))

    assert ours == {
        "url": template.output("BaseUrl"),
        "event-bus": template.output("BusEvents"),
        "user-pool-id": template.output("UserPoolId"),
        "user-pool-client-ids": template.output("CognitoClientIds"),
    }
    assert names["tables"] == {table: f"<{template.id_of(table)}>" for table in Table}
    assert names["buckets"] == {bucket: f"<{template.id_of(bucket)}>" for bucket in Bucket}
    assert own_parts.parameters()["/shop/photos/url"] == "https://photos.example.com"


@pytest.fixture(scope="module")
def in_own_app(tmp_path_factory):
    """With every option that could make a function refer to the CDN, which is deployed after them."""
    from aws_cdk import Stack, Tags, assertions

    from safelight_infra import Safelight

    stack = Stack(new_app(tmp_path_factory.mktemp("app")), "Shop")
    Safelight(stack, "Photos", cors_origins=["https://shop.example.com"], mail_from="photos@example.com")
    Tags.of(stack).add("team", "shop")
    return stack, Template(assertions.Template.from_stack(stack).to_json())  # This refuses a cycle.


def test_no_cloudfront_function_has_a_tag_though_all_else_has(in_own_app):
    _, template = in_own_app

    assert [each.get("Tags") for each in template.all("CloudFront::Function").values()] == [None, None]
    assert {"Key": "team", "Value": "shop"} in template.one("CloudFront::Distribution")["Tags"]


def test_a_second_safelight_in_a_stack_is_refused_in_so_many_words(in_own_app):
    from constructs import Construct

    from safelight_infra import Safelight

    with pytest.raises(ValueError, match="'More' would be a second Safelight in the stack Shop"):
        Safelight(Construct(in_own_app[0], "Elsewhere"), "More")


def test_the_end_of_this_stacks_deploy_starts_the_catching_up(template):
    (pattern,) = (
        rule["EventPattern"] for rule in template.all("Events::Rule").values() if "EventPattern" in rule
    )

    assert pattern["detail"]["stack-id"] == [{"Ref": "AWS::StackId"}]
    assert "UPDATE_COMPLETE" in pattern["detail"]["status-details"]["status"]


def test_a_bundle_made_under_a_strict_umask_can_be_read_by_lambda(tmp_path):
    from safelight_infra.bundling import Bundle, _Builder

    before = os.umask(0o077)
    try:
        _Builder(Bundle(package="safelight_functions.uploads"), "3.13").try_bundle(str(tmp_path))
    finally:
        os.umask(before)

    modes = {(path.is_dir(), path.stat().st_mode & 0o777) for path in (tmp_path, *tmp_path.rglob("*"))}
    assert modes == {(True, 0o755), (False, 0o644)}


def given_names(template):
    """What resources call themselves, where CloudFormation isn't left to choose."""
    for resource in template.resources.values():
        kind, properties = resource["Type"].rpartition(":")[2], resource.get("Properties", {})
        holder = properties.get(f"{kind}Config", {}) | properties
        belongs_to_a_parent = kind in ("Policy", "Stage", "DomainName")
        if not belongs_to_a_parent and (name := holder.get("Name") or holder.get(f"{kind}Name")):
            yield kind, as_text(name).replace("<AWS::StackName>", template.document["Description"])


def test_two_stages_share_no_name(template, own_parts):
    names = set(given_names(template))

    assert {"EventBus", "Function", "OriginAccessControl", "CachePolicy"} <= {kind for kind, _ in names}
    assert not names & set(given_names(own_parts))


@pytest.mark.parametrize(
    ("context", "message"),
    [
        ({"stage": "my stage"}, "stage: 'my stage'"),
        ({"domain": "photos.example.com"}, "give both or neither"),
        (variants.WITHOUT_CDN | {"domain": "https://photos.example.com"}, "host name such as"),
        ({"corsOrigins": "https://a.example, b.example"}, "'b.example' is neither"),
        ({"cdn": "nope"}, "neither true nor false"),
        ({"renderConcurrency": "1"}, "2 to 1000"),
        ({"throttleRate": "fast"}, "not a whole number"),
        ({"throttleBurst": "0"}, "at least 1"),
        ({"userPoolClientIds": "ios"}, "needs userPoolId"),
        ({"selfSignUp": "true", "userPoolId": "eu-west-2_AbCdEf123"}, "the stack's own pool"),
        ({"signInRedirects": "myapp://back"}, "needs selfSignUp"),
        ({"selfSignUp": "true", "signInRedirects": "http://app.example/back"}, "Cognito would refuse"),
        ({"maxMemory": "256"}, "under the 512 MB"),
        ({"logRetentionDays": "45"}, "30, 60, 90"),
        ({"kmsKeyArn": "alias/photos"}, "An alias won't do"),
        ({"webAclArn": variants.WEB_ACL, "cdn": "false"}, "needs the CDN"),
        ({"webAclArn": variants.WEB_ACL.replace("global", "regional")}, "one for CloudFront"),
        ({"parts": "hail,flickr"}, "no part 'flickr'. Choose among picthrive, sales"),
        ({"parts": "sales,hail"}, "sales needs picthrive, as it sells"),
        ({"parts": ["pages"]}, "pages needs picthrive"),
        ({"parts": " "}, "or say none"),
        ({"parts": "hail", "mailFrom": "photos@example.com"}, "mailFrom needs the part sales"),
        ({"largePosts": "true", "cdn": "false"}, "largePosts needs the CDN"),
        ({"largePosts": "true", "parts": "fylr"}, "needs the part hail or invision"),
        ({"largePosts": "true", "maxMemory": "512"}, "needs 1024 MB"),
        ({"vpcId": "vpc-0a1b"}, "vpcId and subnetIds go together"),
        ({"vpcId": "vpc-0a1b", "subnetIds": "private"}, "'private' is not an id such as subnet-"),
        ({"eventBusArn": "default"}, "not a bus's ARN"),
        ({"removalPolicy": "snapshot"}, "neither retain nor destroy"),
        ({"parameterPrefix": "/aws/photos"}, "starts with aws or ssm"),
        ({"stages": {"prod": {"domian": "photos.example.com"}}}, "no option is named domian"),
    ],
)
def test_a_bad_option_is_named_before_anything_is_built(context, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        ready_app(**context)


def test_cdk_nag_stops_a_synthesis_and_each_excuse_is_for_one_resource(tmp_path):
    from aws_cdk import CfnResource, aws_sqs

    from safelight_infra.app import add_stack

    app = new_app(tmp_path, cdn="false")
    stack = add_stack(app)
    aws_sqs.Queue(stack, "Careless")

    with pytest.raises(RuntimeError, match=r"(?i)validation"):
        app.synth()

    report = (tmp_path / "validation-report.json").read_text()
    assert set(re.findall(r"AwsSolutions-\w+", report)) == {"AwsSolutions-SQS3", "AwsSolutions-SQS4"}
    excused = [each for each in stack.node.find_all() if "AwsSolutions" in repr(each.node.metadata)]
    assert excused
    assert all(CfnResource.is_cfn_resource(each) for each in excused)
