from aws_cdk import RemovalPolicy
from aws_cdk import aws_dynamodb as dynamodb
from constructs import Construct

from safelight.foundation.declaration import Table

# Kept when the stack is deleted, but not when its first deploy rolls back and they are still empty.
KEEP_DATA = RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE


class Tables(Construct):
    def __init__(self, scope: Construct, id: str, removal_policy: RemovalPolicy = KEEP_DATA) -> None:
        super().__init__(scope, id)
        self._removal_policy = removal_policy
        self._tables = {table: self._create(table) for table in Table}

    def __getitem__(self, table: Table) -> dynamodb.Table:
        return self._tables[table]

    def _create(self, table: Table) -> dynamodb.Table:
        return dynamodb.Table(
            self,
            table.title(),
            partition_key=dynamodb.Attribute(name="pk", type=dynamodb.AttributeType.STRING),
            sort_key=dynamodb.Attribute(name="sk", type=dynamodb.AttributeType.STRING),
            time_to_live_attribute="expires",
            billing_mode=dynamodb.BillingMode.PAY_PER_REQUEST,
            point_in_time_recovery_specification=dynamodb.PointInTimeRecoverySpecification(
                point_in_time_recovery_enabled=True
            ),
            removal_policy=self._removal_policy,
        )
