"""The stack's URL and names in SSM's Parameter Store, for apps that can't import the construct."""

from aws_cdk import Aws, Stack
from aws_cdk import aws_ssm as ssm
from constructs import Construct

from safelight.foundation.declaration import Bucket, Table
from safelight.usecases.accounts.cognito import CLIENTS_VARIABLE

from .resources import Resources
from .sign_in import SignIn


class Parameters(Construct):
    def __init__(
        self,
        scope: Construct,
        id: str,
        *,
        prefix: str | None,
        url: str,
        resources: Resources,
        sign_in: SignIn,
    ) -> None:
        super().__init__(scope, id)
        self.prefix = prefix or f"/safelight/{Aws.STACK_NAME}"
        self.url_name = self._add("url", url)
        self._add("event-bus", resources.event_bus.event_bus_name)
        self._add("user-pool-id", sign_in.pool.user_pool_id)
        self._add("user-pool-client-ids", sign_in.environment[CLIENTS_VARIABLE])
        if page := sign_in.page:
            self._add("sign-in-url", page.url)
            self._add("sign-in-client-id", page.client_id)
        names = {
            "tables": {str(table): resources.tables[table].table_name for table in Table},
            "buckets": {str(bucket): resources.buckets[bucket].bucket_name for bucket in Bucket},
            "queues": {str(queue): resources.queues[queue].queue_name for queue in resources.queues},
        }
        # One for them all, as each parameter counts towards CloudFormation's limit on resources.
        self._add("names", Stack.of(self).to_json_string(names))

    def _add(self, name: str, value: str) -> str:
        path = f"{self.prefix}/{name}"
        # That tier is free, unless a very long stack name takes `names` past 4 KB.
        ssm.CfnParameter(
            self, name.title(), name=path, type="String", value=value, tier="Intelligent-Tiering"
        )
        return path
