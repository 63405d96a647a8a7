"""What selling needs beyond the stack: Stripe, a secret for each organisation's keys, and SES."""

from typing import cast

from aws_cdk import Aws, CfnElement, Stack
from aws_cdk import aws_iam as iam
from aws_cdk import aws_kms as kms
from aws_cdk import aws_lambda as lambda_

from safelight.foundation.declaration import (
    FUNCTIONS,
    MAIL_FROM_VARIABLE,
    MAIL_LINKS_VARIABLE,
    SECRETS_KEY_VARIABLE,
    STRIPE_URL_VARIABLE,
    Table,
    stripe_secret_prefix,
)

from .functions import Functions
from .nag import acknowledge
from .parameters import Parameters
from .resources import Resources

STRIPE_URL = "https://api.stripe.com"
# Jobs ask Stripe about unpaid orders, finish refunds, and erase an organisation's keys.
_SECRET_ACTIONS = {
    "sales": ("CreateSecret", "DeleteSecret", "GetSecretValue", "PutSecretValue"),
    "jobs": ("DeleteSecret", "GetSecretValue"),
}


def connect_to_stripe(functions: Functions, resources: Resources, kms_key: kms.IKey | None) -> None:
    table, stack = resources.tables[Table.SALES], Stack.of(functions)
    logical_id = stack.resolve(stack.get_logical_id(cast(CfnElement, table.node.default_child)))
    for name, actions in _SECRET_ACTIONS.items():
        function = functions[FUNCTIONS[name]]
        function.add_environment(STRIPE_URL_VARIABLE, STRIPE_URL)
        function.add_to_role_policy(
            iam.PolicyStatement(
                actions=[f"secretsmanager:{action}" for action in actions],
                resources=[_arn("secretsmanager", f"secret:{stripe_secret_prefix(table.table_name)}*")],
            )
        )
        secrets = f"secret:{stripe_secret_prefix(f'<{logical_id}>')}*"
        _excuse(function, "secretsmanager", secrets, "Each organisation's secret is made at run time.")
    if kms_key:
        functions[FUNCTIONS["sales"]].add_environment(SECRETS_KEY_VARIABLE, kms_key.key_arn)


def send_mail(functions: Functions, address: str, parameters: Parameters) -> None:
    """Only `jobs` sends. The others need to know that it does."""
    for name in ("groups", "sales", "jobs"):
        functions[FUNCTIONS[name]].add_environment(MAIL_FROM_VARIABLE, address)
    sender = functions[FUNCTIONS["jobs"]]
    # By the parameter's name, as the CDN is deployed after the functions.
    sender.add_environment(MAIL_LINKS_VARIABLE, parameters.url_name)
    sender.add_to_role_policy(
        iam.PolicyStatement(
            actions=["ssm:GetParameter"], resources=[_arn("ssm", f"parameter{parameters.url_name}")]
        )
    )
    kinds = ("identity/*", "configuration-set/*")
    sender.add_to_role_policy(
        iam.PolicyStatement(
            actions=["ses:SendEmail"],
            resources=[_arn("ses", kind) for kind in kinds],
            conditions={"StringEquals": {"ses:FromAddress": address}},
        )
    )
    for kind in kinds:
        _excuse(
            sender, "ses", kind, "The address or its domain may be what is verified. The sender is fixed."
        )


def _arn(service: str, resource: str) -> str:
    return f"arn:{Aws.PARTITION}:{service}:{Aws.REGION}:{Aws.ACCOUNT_ID}:{resource}"


def _excuse(function: lambda_.Function, service: str, resource: str, reason: str) -> None:
    finding = f"arn:<AWS::Partition>:{service}:<AWS::Region>:<AWS::AccountId>:{resource}"
    policy = cast(iam.Role, function.role).node.find_child("DefaultPolicy")
    acknowledge(policy, f"IAM5[Resource::{finding}]", reason)
