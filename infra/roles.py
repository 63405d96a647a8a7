from collections import defaultdict
from collections.abc import Sequence
from typing import cast

from aws_cdk import Aws, CfnElement, Stack
from aws_cdk import aws_iam as iam
from aws_cdk import aws_logs as logs
from constructs import Construct

from safelight.foundation.declaration import Bucket, Function
from safelight.foundation.declaration.grants import Grant

from .nag import acknowledge
from .resources import Resources

_NETWORKING = [
    *("ec2:CreateNetworkInterface", "ec2:DeleteNetworkInterface", "ec2:DescribeNetworkInterfaces"),
    *("ec2:AssignPrivateIpAddresses", "ec2:UnassignPrivateIpAddresses", "ec2:DescribeSubnets"),
]


class FunctionRole(iam.Role):
    """Allows what one function's declaration grants, and no managed policy."""

    def __init__(
        self, scope: Construct, id: str, function: Function, resources: Resources, own_logs: logs.LogGroup
    ) -> None:
        super().__init__(scope, id, assumed_by=iam.ServicePrincipal("lambda.amazonaws.com"))
        self._resources = resources
        self.allow(["logs:CreateLogStream", "logs:PutLogEvents"], own_logs.log_group_arn)
        self._excuse_wildcard("*", "X-Ray's writes take no resource, nor do Lambda's calls to join a VPC.")
        # Each resource is named once, as a role's own policies hold only 10 KB.
        allowed: dict[tuple[str, str | None], tuple[str, set[str]]] = {}
        for grant in function.grants:
            place = (grant.resource.variable, grant.keys)
            allowed.setdefault(place, (self._arn_of(grant), set()))[1].update(grant.actions)
        arns: dict[tuple[str, ...], list[str]] = defaultdict(list)
        for arn, granted in allowed.values():
            arns[tuple(sorted(granted))].append(arn)
        for actions, shared in arns.items():
            self.allow(actions, *shared)

    def allow(self, actions: Sequence[str], *arns: str) -> None:
        self.add_to_policy(iam.PolicyStatement(actions=list(actions), resources=list(arns)))

    def allow_joining_a_vpc(self) -> None:
        """Lambda makes these calls with the role. The function's own code is denied them."""
        self.allow(_NETWORKING, "*")
        from_code = {"ArnLike": {"lambda:SourceFunctionArn": f"arn:{Aws.PARTITION}:lambda:*:*:function:*"}}
        self.add_to_policy(
            iam.PolicyStatement(
                effect=iam.Effect.DENY, actions=_NETWORKING, resources=["*"], conditions=from_code
            )
        )

    def _arn_of(self, grant: Grant) -> str:
        arn = self._resources.arn_of(grant.resource)
        if not (isinstance(grant.resource, Bucket) and grant.keys):
            return arn
        stack = Stack.of(self)
        bucket = cast(CfnElement, self._resources.buckets[grant.resource].node.default_child)
        finding = f"<{stack.resolve(stack.get_logical_id(bucket))}.Arn>/{grant.keys}"
        self._excuse_wildcard(finding, "Objects are named at run time, inside this one bucket.")
        return f"{arn}/{grant.keys}"

    def _excuse_wildcard(self, resource: str, reason: str) -> None:
        acknowledge(self.node.find_child("DefaultPolicy"), f"IAM5[Resource::{resource}]", reason)
