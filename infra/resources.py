"""Everything that the declaration names for the functions to use."""

from typing import cast

from aws_cdk import RemovalPolicy
from aws_cdk import aws_events as events
from aws_cdk import aws_secretsmanager as secretsmanager
from constructs import Construct

from safelight.foundation.declaration import WHOLE, Bucket, Bus, Layout, Queue, Resource, Secret, Table

from .buckets import Buckets
from .nag import acknowledge
from .queues import Queues
from .tables import KEEP_DATA, Tables


class Resources(Construct):
    def __init__(
        self,
        scope: Construct,
        id: str,
        *,
        layout: Layout = WHOLE,
        event_bus: events.IEventBus | None = None,
        removal_policy: RemovalPolicy = KEEP_DATA,
    ) -> None:
        super().__init__(scope, id)
        self.layout = layout
        # Every table and bucket, whatever the parts, so that turning one off loses nothing.
        self.tables = Tables(self, "Tables", removal_policy)
        self.buckets = Buckets(self, "Buckets", removal_policy)
        if layout.large_posts:
            self.buckets.expire_relayed_bodies()
        self.queues = Queues(self, "Queues", layout)
        self.buckets.notify_of_uploads(self.queues[Queue.RENDER])
        self.event_bus: events.IEventBus = event_bus or events.EventBus(self, "Events")
        self.signing_secret = self._signing_secret()

        # `Ref` is the ARN as well on AWS, but the rehearsal's emulator makes it the name.
        secret_arn = cast(secretsmanager.CfnSecret, self.signing_secret.node.default_child).attr_id
        # A team's own bus may be in another account, where only its ARN finds it.
        bus_address = event_bus.event_bus_arn if event_bus else self.event_bus.event_bus_name
        addresses: list[tuple[Resource, str, str]] = [
            *((each, self.tables[each].table_name, self.tables[each].table_arn) for each in Table),
            *((each, self.buckets[each].bucket_name, self.buckets[each].bucket_arn) for each in Bucket),
            *((each, self.queues[each].queue_url, self.queues[each].queue_arn) for each in self.queues),
            (Secret.SIGNING, secret_arn, secret_arn),
            (Bus.EVENTS, bus_address, self.event_bus.event_bus_arn),
        ]
        self.environment = {resource.variable: address for resource, address, _ in addresses}
        # By variable, as a table and a queue of one name are equal strings.
        self._arns = {resource.variable: arn for resource, _, arn in addresses}

    def arn_of(self, resource: Resource) -> str:
        return self._arns[resource.variable]

    def _signing_secret(self) -> secretsmanager.Secret:
        secret = secretsmanager.Secret(
            self,
            "SigningSecret",
            description="Signs Safelight's file links. To rotate it, put a new value",
            generate_secret_string=secretsmanager.SecretStringGenerator(
                password_length=64, exclude_punctuation=True
            ),
        )
        acknowledge(
            secret,
            "SMG4",
            "It is no credential to another system, so one put-secret-value rotates it with no function. "
            "Links signed with the previous value keep working.",
        )
        return secret
