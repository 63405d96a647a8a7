"""CloudFront: renditions and their variants come from the media bucket, and all else from the API."""

from typing import cast

from aws_cdk import Annotations, Aws, CfnResource, Duration, Names
from aws_cdk import aws_cloudfront as cloudfront
from aws_cdk import aws_cloudfront_origins as origins
from aws_cdk import aws_lambda as lambda_
from aws_cdk import aws_s3 as s3
from aws_cdk import aws_secretsmanager as secretsmanager
from constructs import Construct

from safelight.foundation.declaration import CDN_KEY_HEADER, CDN_KEY_VARIABLE, ROUTED_PREFIX, WHOLE, Layout

from .edge import MEDIA_REQUEST, RELAY_ORIGIN, viewer_request_code
from .edge import VIEWER_REQUEST as VIEWER_REQUEST
from .large_posts import Relay
from .nag import acknowledge
from .options import Domain

_HTTPS_ONLY = cloudfront.ResponseHeadersStrictTransportSecurity(
    access_control_max_age=Duration.days(365), override=False
)


class Cdn(Construct):
    def __init__(
        self,
        scope: Construct,
        id: str,
        *,
        api_host: str,
        media: s3.IBucket,
        domain: Domain | None,
        layout: Layout = WHOLE,
    ) -> None:
        super().__init__(scope, id)
        # CloudFront's names are shared by all of an account's regions.
        self._name = f"{Names.unique_resource_name(self, max_length=40)}-{Aws.REGION}"
        self._key = self._new_key()
        self._router = self._at_the_edge("ViewerRequest", self._name, viewer_request_code(layout))
        api = origins.HttpOrigin(
            api_host,
            origin_ssl_protocols=[cloudfront.OriginSslPolicy.TLS_V1_2],
            custom_headers={CDN_KEY_HEADER: self._key},
        )
        self.relay = Relay(self, "Relay", api_host=api_host) if layout.large_posts else None
        self.distribution = cloudfront.Distribution(
            self,
            "Distribution",
            comment=self._name,
            default_behavior=self._api_behaviour(api),
            additional_behaviors={
                "/media/*": self._media_behaviour(media, api),
                "/static/*": self._static_behaviour(api),
            },
            # Left alone, CloudFront would give a passing fault to every caller for 10 seconds.
            error_responses=[
                cloudfront.ErrorResponse(http_status=status, ttl=Duration.seconds(0))
                for status in (500, 502, 503, 504)
            ],
            http_version=cloudfront.HttpVersion.HTTP2_AND_3,
            domain_names=[domain.name] if domain else None,
            certificate=domain.certificate if domain else None,
            minimum_protocol_version=cloudfront.SecurityPolicyProtocol.TLS_V1_2_2021 if domain else None,
        )
        if self.relay:
            self._add_relay(self.relay)
        self.dns_target = self.distribution.distribution_domain_name
        self._explain(has_domain=domain is not None)

    def introduce_to(self, function: lambda_.Function) -> None:
        """Lets the function believe what the CDN says of a viewer's address."""
        function.add_environment(CDN_KEY_VARIABLE, self._key)

    def wait_for(self, route: CfnResource) -> None:
        """The edge must not send a request to a route, or to code, that an upgrade has yet to make.

        So nothing that a function needs may refer to the distribution.
        """
        cast(CfnResource, self._router.node.default_child).add_resource_dependency(route)

    def _add_relay(self, relay: Relay) -> None:
        """The edge function picks this origin. Its own behaviour is there only as each origin needs one."""
        # The caller's own `Authorization` must get through, so CloudFront signs in another header.
        signing = cloudfront.Signing(
            cloudfront.SigningProtocol.SIGV4, cloudfront.SigningBehavior.ALWAYS_AMZ_AUTH
        )
        access = cloudfront.FunctionUrlOriginAccessControl(
            self, "RelayAccess", origin_access_control_name=f"{self._name}-r", signing=signing
        )
        origin = origins.HttpOrigin(
            relay.host,
            origin_id=RELAY_ORIGIN,
            origin_access_control_id=access.origin_access_control_id,
            origin_ssl_protocols=[cloudfront.OriginSslPolicy.TLS_V1_2],
            custom_headers={CDN_KEY_HEADER: self._key},
            read_timeout=Duration.seconds(60),
        )
        self.distribution.add_behavior(
            f"{ROUTED_PREFIX}relay", origin, viewer_protocol_policy=cloudfront.ViewerProtocolPolicy.HTTPS_ONLY
        )
        relay.admit(self.distribution)

    def _new_key(self) -> str:
        """A reference that CloudFormation resolves, so the template does not hold the key."""
        secret = secretsmanager.Secret(
            self,
            "Key",
            description="Shows Safelight's functions that a request came through its CDN. Do not change it",
            generate_secret_string=secretsmanager.SecretStringGenerator(
                password_length=24, exclude_punctuation=True
            ),
        )
        acknowledge(secret, "SMG4", "It opens no data, and only a deploy can hand it to the CDN.")
        return secret.secret_value.unsafe_unwrap()

    def _api_behaviour(self, api: cloudfront.IOrigin) -> cloudfront.BehaviorOptions:
        return cloudfront.BehaviorOptions(
            origin=api,
            viewer_protocol_policy=cloudfront.ViewerProtocolPolicy.REDIRECT_TO_HTTPS,
            allowed_methods=cloudfront.AllowedMethods.ALLOW_ALL,
            cache_policy=cloudfront.CachePolicy.CACHING_DISABLED,
            origin_request_policy=cloudfront.OriginRequestPolicy.ALL_VIEWER_EXCEPT_HOST_HEADER,
            response_headers_policy=cloudfront.ResponseHeadersPolicy(
                self,
                "ApiHeaders",
                response_headers_policy_name=self._name,
                security_headers_behavior=cloudfront.ResponseSecurityHeadersBehavior(
                    strict_transport_security=_HTTPS_ONLY
                ),
            ),
            function_associations=[_on(cloudfront.FunctionEventType.VIEWER_REQUEST, self._router)],
        )

    def _at_the_edge(self, id: str, name: str, code: str) -> cloudfront.Function:
        function = cloudfront.Function(
            self,
            id,
            function_name=name,
            code=cloudfront.FunctionCode.from_inline(code),
            runtime=cloudfront.FunctionRuntime.JS_2_0,
        )
        # CloudFront has refused to create a function with tags, which rolls a first deploy back.
        cast(CfnResource, function.node.default_child).add_property_deletion_override("Tags")
        return function

    def _static_behaviour(self, api: cloudfront.IOrigin) -> cloudfront.BehaviorOptions:
        """A page loads many files at once, and uncached each would take a function of its own."""
        return cloudfront.BehaviorOptions(
            origin=api,
            viewer_protocol_policy=cloudfront.ViewerProtocolPolicy.REDIRECT_TO_HTTPS,
            cache_policy=cloudfront.CachePolicy(
                self,
                "StaticFiles",
                cache_policy_name=self._name,
                min_ttl=Duration.seconds(0),
                default_ttl=Duration.seconds(0),
                max_ttl=Duration.days(365),
                query_string_behavior=cloudfront.CacheQueryStringBehavior.allow_list("v"),
                enable_accept_encoding_gzip=True,
                enable_accept_encoding_brotli=True,
            ),
        )

    def _media_behaviour(self, media: s3.IBucket, api: cloudfront.IOrigin) -> cloudfront.BehaviorOptions:
        # Without LIST, S3 answers 403 for a missing key. Nobody can list with it: that takes the
        # bucket's root and a query, and this behaviour passes on only paths of files and no query.
        bucket = origins.S3BucketOrigin.with_origin_access_control(
            media,
            origin_access_levels=[cloudfront.AccessLevel.READ, cloudfront.AccessLevel.LIST],
            origin_access_control=cloudfront.S3OriginAccessControl(
                self, "MediaAccess", origin_access_control_name=self._name
            ),
        )
        # A function's name has at most 64 characters, which leaves little room.
        at_the_edge = self._at_the_edge("MediaRequest", f"{self._name}-m", MEDIA_REQUEST.read_text())
        return cloudfront.BehaviorOptions(
            # A variant that is not stored yet is drawn by its function.
            origin=origins.OriginGroup(
                primary_origin=bucket, fallback_origin=api, fallback_status_codes=[403, 404]
            ),
            viewer_protocol_policy=cloudfront.ViewerProtocolPolicy.REDIRECT_TO_HTTPS,
            cache_policy=cloudfront.CachePolicy.CACHING_OPTIMIZED_FOR_UNCOMPRESSED_OBJECTS,
            response_headers_policy=self._media_headers(),
            function_associations=[
                _on(cloudfront.FunctionEventType.VIEWER_REQUEST, at_the_edge),
                _on(cloudfront.FunctionEventType.VIEWER_RESPONSE, at_the_edge),
            ],
            compress=False,
        )

    def _media_headers(self) -> cloudfront.ResponseHeadersPolicy:
        return cloudfront.ResponseHeadersPolicy(
            self,
            "MediaHeaders",
            response_headers_policy_name=f"{self._name}-media",
            security_headers_behavior=cloudfront.ResponseSecurityHeadersBehavior(
                strict_transport_security=_HTTPS_ONLY,
                content_type_options=cloudfront.ResponseHeadersContentTypeOptions(override=True),
            ),
            # For `format=auto`. S3 can't store this header with a file. Beside a CORS block CloudFront
            # would drop it, so the edge function allows other origins.
            custom_headers_behavior=cloudfront.ResponseCustomHeadersBehavior(
                custom_headers=[cloudfront.ResponseCustomHeader(header="Vary", value="Accept", override=True)]
            ),
        )

    def _explain(self, has_domain: bool) -> None:
        distribution = self.distribution
        Annotations.of(distribution).acknowledge_warning(
            "@aws-cdk/aws-cloudfront-origins:listBucketSecurityRisk", "The bucket is not the default origin."
        )
        acknowledge(distribution, "CFR1", "Photos are bought from anywhere, so no country is shut out.")
        acknowledge(distribution, "CFR2", "A web ACL costs money while idle. The gateway throttles.")
        acknowledge(distribution, "CFR3", "Its logs would hold tokens and signed links. The gateway logs.")
        if not has_domain:
            acknowledge(distribution, "CFR4", "CloudFront's own certificate fixes the oldest TLS version.")


def _on(event: cloudfront.FunctionEventType, function: cloudfront.Function) -> cloudfront.FunctionAssociation:
    return cloudfront.FunctionAssociation(function=function, event_type=event)
