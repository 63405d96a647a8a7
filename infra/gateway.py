"""The HTTP API: its routes, each to the function that owns the path."""

import json
from collections.abc import Sequence
from itertools import pairwise

import jsii
from aws_cdk import Aws, Duration, Stack
from aws_cdk import aws_apigateway as apigateway
from aws_cdk import aws_apigatewayv2 as http
from aws_cdk import aws_iam as iam
from aws_cdk import aws_lambda as lambda_
from constructs import Construct

from safelight.foundation.declaration import CORS_REQUEST_HEADERS, Function

from .functions import Functions, log_group
from .nag import acknowledge
from .options import Domain, Throttle

_RESPONSE_HEADERS = (
    *("allow", "etag", "link", "location", "retry-after", "www-authenticate"),
    *("x-request-id", "x-truncated"),
)
# The route's key stands in for the path and query, which can hold a token or a signature.
_ACCESS_LOG = {
    "request_id": "$context.requestId",
    "time": "$context.requestTime",
    "method": "$context.httpMethod",
    "route": "$context.routeKey",
    "status": "$context.status",
    "milliseconds": "$context.responseLatency",
    "bytes": "$context.responseLength",
    "source_ip": "$context.identity.sourceIp",
    "error": "$context.integrationErrorMessage",
}


class Gateway(Construct):
    def __init__(
        self,
        scope: Construct,
        id: str,
        *,
        functions: Functions,
        cors_origins: Sequence[str],
        throttle: Throttle,
        domain: Domain | None,
        has_cdn: bool = False,
    ) -> None:
        super().__init__(scope, id)
        self.api = http.HttpApi(
            self,
            "Api",
            api_name=Stack.of(self).stack_name,
            create_default_stage=False,
            cors_preflight=_cors(cors_origins) if cors_origins else None,
        )
        self.host = f"{self.api.api_id}.execute-api.{Aws.REGION}.{Aws.URL_SUFFIX}"
        stage = self.api.add_stage(
            "Stage",
            stage_name="$default",
            auto_deploy=True,
            throttle=http.ThrottleSettings(rate_limit=throttle.rate, burst_limit=throttle.burst),
            access_log_settings=_AccessLog(http.LogGroupLogDestination(log_group(self, "AccessLogs"))),
        )
        self.dns_target = self._answer_at(domain, stage) if domain else self.host
        layout = functions.layout
        integrations = {api: self._integration(api, functions[api]) for api in layout.apis}
        owners = {f"ANY {path}": api for path, api in layout.gateway_routes(has_cdn).items()}
        self.routes = [
            self._route(key, integrations[api]) for key, api in {"$default": layout.default, **owners}.items()
        ]
        # One at a time: API Gateway throttles a hundred changes at once, and the deploy rolls back.
        for earlier, later in pairwise(self.routes):
            later.add_resource_dependency(earlier)

    def _answer_at(self, domain: Domain, stage: http.HttpStage) -> str:
        named = http.DomainName(self, "Domain", domain_name=domain.name, certificate=domain.certificate)
        http.CfnApiMapping(
            self, "Mapping", api_id=self.api.api_id, domain_name=named.name, stage=stage.stage_name
        ).node.add_dependency(stage)
        return named.regional_domain_name

    def _integration(self, declared: Function, function: lambda_.Function) -> http.CfnIntegration:
        integration = http.CfnIntegration(
            self,
            declared.name.title(),
            api_id=self.api.api_id,
            integration_type="AWS_PROXY",
            integration_uri=function.function_arn,
            payload_format_version="2.0",
        )
        # One permission for all its routes: one for each would near Lambda's limit on a policy's size.
        function.add_permission(
            "Gateway",
            principal=iam.ServicePrincipal("apigateway.amazonaws.com"),
            source_arn=Stack.of(self).format_arn(
                service="execute-api", resource=self.api.api_id, resource_name="*"
            ),
        )
        return integration

    def _route(self, key: str, integration: http.CfnIntegration) -> http.CfnRoute:
        # Named for its key alone, so a path that moves to another function is updated in place.
        route = http.CfnRoute(
            self, key, api_id=self.api.api_id, route_key=key, target=f"integrations/{integration.ref}"
        )
        acknowledge(
            route,
            "APIG4",
            "The function checks credentials. An authorizer can't make them optional, "
            "or refuse in each API's own error shape.",
        )
        return route


@jsii.implements(http.IAccessLogSettings)
class _AccessLog:
    def __init__(self, destination: http.IAccessLogDestination) -> None:
        self._destination = destination

    @property
    def destination(self) -> http.IAccessLogDestination:
        return self._destination

    @property
    def format(self) -> apigateway.AccessLogFormat:
        return apigateway.AccessLogFormat.custom(json.dumps(_ACCESS_LOG))


def _cors(origins: Sequence[str]) -> http.CorsPreflightOptions:
    return http.CorsPreflightOptions(
        allow_origins=origins,
        allow_methods=[http.CorsHttpMethod.ANY],
        allow_headers=list(CORS_REQUEST_HEADERS),
        expose_headers=list(_RESPONSE_HEADERS),
        max_age=Duration.hours(2),
    )
