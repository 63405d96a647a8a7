"""How a request reaches its function."""

import re

import pytest

from safelight.foundation.declaration import (
    CDN_KEY_HEADER,
    CDN_KEY_VARIABLE,
    WHOLE,
    Bucket,
)
from tests.infra.edge import at_the_edge, code_in, viewer_event
from tests.infra.templates import as_list, as_text

NEW_ACCOUNT_CONCURRENCY = 10


def test_behind_the_cdn_each_function_has_one_route_and_delivery_has_the_rest(template):
    others = [api for api in WHOLE.apis if api.name != "delivery"]

    assert template.routes() == {
        "$default": "delivery",
        "ANY /variants/{proxy+}": "variants",
        **{f"ANY /_/{api.name}/{{proxy+}}": api.name for api in others},
    }


def test_access_logs_hold_no_path_query_or_header(template):
    logged = template.one("ApiGatewayV2::Stage")["AccessLogSettings"]["Format"]

    assert "$context.requestId" in logged
    assert not re.search("path|query|header", logged, re.IGNORECASE)
    assert "Logging" not in template.one("CloudFront::Distribution")["DistributionConfig"]


def test_the_cdn_sends_the_bucket_nothing_but_media_paths_and_falls_back_to_the_api(template):
    config = template.one("CloudFront::Distribution")["DistributionConfig"]
    (bucket,) = (origin["Id"] for origin in config["Origins"] if "OriginAccessControlId" in origin)
    behaviours = [config["DefaultCacheBehavior"], *config["CacheBehaviors"]]

    (group,) = config["OriginGroups"]["Items"]

    (media,) = (each for each in behaviours if each["TargetOriginId"] in (bucket, group["Id"]))

    assert (media["PathPattern"], media["TargetOriginId"]) == ("/media/*", group["Id"])
    assert "OriginRequestPolicyId" not in media
    assert [each["OriginId"] for each in group["Members"]["Items"]] == [
        bucket,
        behaviours[0]["TargetOriginId"],
    ]
    assert 404 in group["FailoverCriteria"]["StatusCodes"]["Items"]
    (name,) = {edge["FunctionARN"]["Fn::GetAtt"][0] for edge in media["FunctionAssociations"]}
    assert "/variants/" in template.all("CloudFront::Function")[name]["FunctionCode"]


def test_renditions_vary_by_accept_and_open_to_all_origins_without_a_cors_block(template):
    policies = template.all("CloudFront::ResponseHeadersPolicy")
    (config,) = (each["ResponseHeadersPolicyConfig"] for name, each in policies.items() if "Media" in name)
    behaviours = template.one("CloudFront::Distribution")["DistributionConfig"]["CacheBehaviors"]
    (media,) = (each for each in behaviours if each["PathPattern"] == "/media/*")
    event = viewer_event("GET", "/media/1/a.jpg") | {"response": {"statusCode": 200, "headers": {}}}

    (answer,) = at_the_edge(code_in(template, "MediaRequest"), [event])

    assert "CorsConfig" not in config
    assert config["CustomHeadersConfig"]["Items"] == [{"Header": "Vary", "Override": True, "Value": "Accept"}]
    assert "viewer-response" in {each["EventType"] for each in media["FunctionAssociations"]}
    assert answer["headers"] == {"access-control-allow-origin": {"value": "*"}}


def test_the_cdn_may_learn_that_a_rendition_is_missing_and_reads_no_other_bucket(template):
    allowed = {
        (as_text(policy["Bucket"]), action)
        for policy in template.all("S3::BucketPolicy").values()
        for statement in policy["PolicyDocument"]["Statement"]
        for action in as_list(statement["Action"])
        if statement["Effect"] == "Allow"
    }

    media = f"<{template.id_of(Bucket.MEDIA)}>"
    assert allowed == {(media, "s3:GetObject"), (media, "s3:ListBucket")}


def test_the_queues_leave_a_new_account_room_for_a_request_that_waits_for_render(template):
    feeds = template.all("Lambda::EventSourceMapping").values()

    capped = [feed["ScalingConfig"] for feed in feeds if "Webhooks" not in str(feed["FunctionName"])]
    assert sum(each["MaximumConcurrency"] for each in capped) <= NEW_ACCOUNT_CONCURRENCY - 2
    assert not any(
        "ReservedConcurrentExecutions" in each for each in template.all("Lambda::Function").values()
    )


def test_only_request_handlers_hear_of_cognito(template):
    (pool,), (client,) = template.all("Cognito::UserPool"), template.all("Cognito::UserPoolClient")
    assert template.one("Cognito::UserPool")["AdminCreateUserConfig"]["AllowAdminCreateUserOnly"]
    for function in WHOLE.functions.values():
        heard = {name: value for name, value in template.environment(function).items() if "COGNITO" in name}
        expected = {
            "SAFELIGHT_COGNITO_ISSUER": f"https://cognito-idp.split(<{pool}>, _)[0].amazonaws.com/<{pool}>",
            "SAFELIGHT_COGNITO_CLIENT_IDS": f"<{client}>",
        }
        assert heard == (expected if function.paths else {})


def test_only_request_handlers_learn_the_cdns_key(template):
    distribution = template.one("CloudFront::Distribution")
    origins = distribution["DistributionConfig"]["Origins"]
    ((header,),) = (each["OriginCustomHeaders"] for each in origins if "CustomOriginConfig" in each)
    key = as_text(header["HeaderValue"])
    assert header["HeaderName"] == CDN_KEY_HEADER
    assert key.startswith("{{resolve:secretsmanager:")
    assert template.output("SecretSigning") not in key
    for function in WHOLE.functions.values():
        assert template.environment(function).get(CDN_KEY_VARIABLE) == (key if function.paths else None)


def test_an_upgrade_changes_the_edge_only_after_every_route_and_its_function(template):
    (router,) = (name for name in template.all("CloudFront::Function") if "ViewerRequest" in name)
    handlers = {template.function(api)[0] for api in WHOLE.apis}

    assert template.all("ApiGatewayV2::Route").keys() | handlers <= template.made_before(router)


@pytest.mark.parametrize(
    ("asked", "passed_on"),
    [
        ("/v1/Group/", "/_/groups/v1/Group"),
        ("/api/v1/me//", "/_/accounts/api/v1/me"),
        ("/", "/_/delivery/"),
        ("/_/accounts/v1/me", "/_/groups/_/accounts/v1/me"),  # So a web ACL sees the path that is answered.
    ],
)
def test_the_edge_trims_the_slash_and_names_the_function_the_host_and_the_viewer(template, asked, passed_on):
    sent = {"host": "photos.example.com", "x-forwarded-host": "other.example", "x-viewer-address": "made up"}

    (request,) = at_the_edge(code_in(template, "ViewerRequest"), [viewer_event("GET", asked, sent)])

    assert request["uri"] == passed_on
    assert request["headers"]["x-forwarded-host"] == {"value": "photos.example.com"}
    assert request["headers"]["x-viewer-address"] == {"value": "192.0.2.7"}
