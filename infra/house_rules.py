"""What a team may ask of every resource. Each is found by its type, so that none can be left out."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, cast

from aws_cdk import Aws, CfnResource, Stack
from aws_cdk import aws_iam as iam
from aws_cdk import aws_kms as kms
from constructs import Construct

KEY_POLICY = Path(__file__).with_name("key_policy.json")
# A function may use the key only through these, and so only for what its role lets it reach.
_THROUGH = ("dynamodb", "logs", "s3", "secretsmanager", "sqs")


def keep_logs(scope: Construct, days: int) -> None:
    for resource in _resources(scope):
        if resource.cfn_resource_type == "AWS::Logs::LogGroup":
            resource.add_property_override("RetentionInDays", days)


def bound(scope: Construct, boundary: iam.IManagedPolicy) -> None:
    # What empties a bucket before its deletion is the CDK's own, and stands at the top of the stack.
    emptier = Stack.of(scope).node.try_find_child("Custom::S3AutoDeleteObjectsCustomResourceProvider")
    for each in filter(None, (scope, emptier)):
        iam.PermissionsBoundary.of(each).apply(boundary)


def encrypt(scope: Construct, key: kms.IKey, but_not: Sequence[Construct] = ()) -> None:
    properties = _encrypted_by(key.key_arn)
    for resource in _resources(scope):
        if resource.node.scope in but_not:
            continue
        for name, value in properties.get(resource.cfn_resource_type, {}).items():
            resource.add_property_deletion_override("SqsManagedSseEnabled")
            resource.add_property_override(name, value)
        if isinstance(role := resource.node.scope, iam.Role):
            role.add_to_policy(_use_of(key))
    policy = KEY_POLICY.read_text().replace("ACCOUNT", Aws.ACCOUNT_ID).replace("REGION", Aws.REGION)
    for statement in json.loads(policy):  # A key that is only named keeps its policy: its owner adds these.
        key.add_to_resource_policy(iam.PolicyStatement.from_json(statement), allow_no_op=True)


def _encrypted_by(arn: str) -> dict[str, dict[str, Any]]:
    # A bucket key spares a call to KMS for each of a photo's files.
    default = {"SSEAlgorithm": "aws:kms", "KMSMasterKeyID": arn}
    bucket_rule = {"BucketKeyEnabled": True, "ServerSideEncryptionByDefault": default}
    return {
        "AWS::DynamoDB::Table": {
            "SSESpecification": {"SSEEnabled": True, "SSEType": "KMS", "KMSMasterKeyId": arn}
        },
        "AWS::S3::Bucket": {"BucketEncryption.ServerSideEncryptionConfiguration": [bucket_rule]},
        "AWS::SQS::Queue": {"KmsMasterKeyId": arn},
        "AWS::SNS::Topic": {"KmsMasterKeyId": arn},
        "AWS::SecretsManager::Secret": {"KmsKeyId": arn},
        "AWS::Logs::LogGroup": {"KmsKeyId": arn},
    }


def _use_of(key: kms.IKey) -> iam.PolicyStatement:
    services = [f"{service}.{Aws.REGION}.amazonaws.com" for service in _THROUGH]
    return iam.PolicyStatement(
        actions=["kms:Decrypt", "kms:DescribeKey", "kms:GenerateDataKey"],
        resources=[key.key_arn],
        conditions={"StringEquals": {"kms:ViaService": services}},
    )


def _resources(scope: Construct) -> Iterator[CfnResource]:
    return (cast(CfnResource, each) for each in scope.node.find_all() if CfnResource.is_cfn_resource(each))
