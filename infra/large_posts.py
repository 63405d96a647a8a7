"""The relay: a Lambda Web Function that only the CDN may call, for POSTs that no Lambda event can hold."""

from pathlib import Path
from typing import cast

from aws_cdk import Acknowledgment, Aws, CfnResource, Duration, Fn, Names, RemovalPolicy, Stack, Validations
from aws_cdk import aws_cloudfront as cloudfront
from aws_cdk import aws_iam as iam
from aws_cdk import aws_lambda as lambda_
from aws_cdk import aws_s3 as s3
from aws_cdk import aws_s3_deployment as deployment
from constructs import Construct

from .functions import log_group
from .nag import acknowledge

SOURCE = Path(__file__).with_name("relay")
RUNTIME = "nodejs24.x"
# Each request holds one part of 5 MB.
_REQUESTS_AT_ONCE = 32
_LONGEST_UPLOAD = Duration.minutes(15)
_NEWER_THAN_THE_VALIDATOR = Acknowledgment(
    id="CloudFormation-Validate::F3006", reason="The CDK's validator lacks these types. cfn-lint knows them."
)

_Revision = lambda_.CfnWebFunctionRevision


class Relay(Construct):
    def __init__(self, scope: Construct, id: str, *, api_host: str) -> None:
        super().__init__(scope, id)
        # A web function must be given its name, which all of an account's regions share.
        name = f"{Names.unique_resource_name(self, max_length=40)}-{Aws.REGION}"
        self.function = lambda_.CfnWebFunction(self, "Function", function_name=name)
        self.code = self._code_bucket(name)
        revision = _Revision(
            self,
            "Revision",
            function_name=name,
            build_config=_Revision.BuildConfigProperty(
                code_config=_Revision.CodeConfigProperty(s3_object=self._upload_code()),
                runtime_config=_Revision.RuntimeConfigProperty(runtime=RUNTIME),
            ),
            service_config=self._service(api_host),
        )
        revision.node.add_dependency(self.function, cast(Construct, self.code.policy))
        weight = lambda_.CfnWebFunctionEndpoint.RevisionWeightProperty(
            revision_id=revision.attr_revision_id, weight=100
        )
        self._endpoint = lambda_.CfnWebFunctionEndpoint(
            self,
            "Endpoint",
            function_name=name,
            endpoint_name="relay",
            endpoint_type="HomeRegion",
            auth_type="IamAuth",
            revision_weights=[weight],
        )
        self.host = self._endpoint.attr_domain_name
        for resource in (self.function, revision, self._endpoint):
            Validations.of(resource).acknowledge(_NEWER_THAN_THE_VALIDATOR)

    def admit(self, distribution: cloudfront.Distribution) -> None:
        statement = iam.PolicyStatement(
            principals=[iam.ServicePrincipal("cloudfront.amazonaws.com")],
            actions=["lambda:InvokeWebFunctionEndpoint"],
            resources=[self._endpoint.attr_endpoint_arn],
            conditions={"StringEquals": {"aws:SourceArn": distribution.distribution_arn}},
        )
        lambda_.CfnResourcePolicy(
            self,
            "Policy",
            resource_arn=self.function.attr_function_arn,
            policy_document=iam.PolicyDocument(statements=[statement]).to_json(),
        )

    def _service(self, api_host: str) -> _Revision.ServiceConfigProperty:
        """Its role may write its log, and nothing else."""
        logs = log_group(self, "Logs")
        writing = iam.PolicyStatement(
            actions=["logs:CreateLogStream", "logs:PutLogEvents"], resources=[logs.log_group_arn]
        )
        self.role = iam.Role(
            self,
            "Role",
            assumed_by=iam.ServicePrincipal("lambda.amazonaws.com"),
            inline_policies={"Logs": iam.PolicyDocument(statements=[writing])},
        )
        return _Revision.ServiceConfigProperty(
            execution_role_arn=self.role.role_arn,
            timeout_seconds=_LONGEST_UPLOAD.to_seconds(),
            max_concurrency_per_environment=_REQUESTS_AT_ONCE,
            environment_variables={"SAFELIGHT_API_URL": f"https://{api_host}"},
            telemetry_config=_Revision.TelemetryConfigProperty(
                logging_config=_Revision.LoggingConfigProperty(log_group=logs.log_group_name)
            ),
        )

    def _code_bucket(self, function_name: str) -> s3.Bucket:
        """Lambda reads a web function's code from a versioned bucket, as itself."""
        bucket = s3.Bucket(
            self,
            "Code",
            versioned=True,
            enforce_ssl=True,
            block_public_access=s3.BlockPublicAccess.BLOCK_ALL,
            removal_policy=RemovalPolicy.DESTROY,
            auto_delete_objects=True,
        )
        ours = f"arn:{Aws.PARTITION}:lambda:{Aws.REGION}:{Aws.ACCOUNT_ID}:web-function/{function_name}/*"
        bucket.add_to_resource_policy(
            iam.PolicyStatement(
                principals=[iam.ServicePrincipal("lambda.amazonaws.com")],
                actions=["s3:GetObject", "s3:GetObjectVersion"],
                resources=[bucket.arn_for_objects("*")],
                conditions={"ArnLike": {"aws:SourceArn": ours}},
            )
        )
        acknowledge(bucket, "S1", "It holds only the relay's code.")
        return bucket

    def _upload_code(self) -> _Revision.S3ObjectProperty:
        logs = log_group(self, "UploaderLogs")
        role = iam.Role(self, "UploaderRole", assumed_by=iam.ServicePrincipal("lambda.amazonaws.com"))
        logs.grant_write(role)
        uploaded = deployment.BucketDeployment(
            self,
            "Uploader",
            sources=[deployment.Source.asset(str(SOURCE))],
            destination_bucket=self.code,
            extract=False,
            prune=False,  # A rollback needs the code before.
            role=role,
            log_group=logs,
            # The CDK shares one uploader among a stack's deployments of a size, and this one has our role.
            memory_limit=193,
        )
        _excuse_uploader(role, self.code)
        return _Revision.S3ObjectProperty(
            bucket=self.code.bucket_name,
            key=Fn.select(0, uploaded.object_keys),
            version_id=Fn.select(0, uploaded.object_version_ids),
        )


def _excuse_uploader(role: iam.Role, code: s3.Bucket) -> None:
    stack, reason = Stack.of(role), "The CDK's own uploader, which runs only in a deploy."
    policy = cast(iam.Policy, role.node.find_child("DefaultPolicy"))
    bucket = stack.resolve(stack.get_logical_id(cast(CfnResource, code.node.default_child)))
    actions = ("GetObject*", "GetBucket*", "List*", "DeleteObject*", "Abort*")
    qualifier = stack.synthesizer.bootstrap_qualifier
    assets = f"arn:<AWS::Partition>:s3:::cdk-{qualifier}-assets-<AWS::AccountId>-<AWS::Region>/*"
    for finding in (
        *(f"Action::s3:{each}" for each in actions),
        f"Resource::<{bucket}.Arn>/*",
        f"Resource::{assets}",
    ):
        acknowledge(policy, f"IAM5[{finding}]", reason)
    for each in stack.node.children:
        if each.node.id.startswith("Custom::CDKBucketDeployment") and each.node.id.endswith("193MiB"):
            acknowledge(each, "L1", reason)
