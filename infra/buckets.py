from collections.abc import Sequence
from typing import cast

from aws_cdk import Acknowledgment, Aws, Duration, RemovalPolicy, Validations
from aws_cdk import aws_iam as iam
from aws_cdk import aws_s3 as s3
from aws_cdk import aws_sqs as sqs
from constructs import Construct

from safelight.foundation.declaration import QUEUED_PREFIX, RELAYED_PREFIX, VERSIONED_BUCKETS, Bucket
from safelight.model import variants
from safelight.stores.files import TIERED_FROM_BYTES

from .nag import acknowledge
from .queues import RETENTION_DAYS
from .tables import KEEP_DATA

# An upload outlives its message, so a redrive always finds the file.
_INCOMING_DAYS = RETENTION_DAYS + 1
# A table can be restored to 35 days ago, and its rows must still find their originals.
_PURGED_ORIGINAL_DAYS = 40
_ZIP_DAYS = 2
# A resumable upload and a zip each last one day.
_ABANDONED_PART_DAYS = 2
_PREFLIGHT_SECONDS = 7200
_SIZE_AS_NUMBER = Acknowledgment(
    id="CloudFormation-Validate::W9003",
    reason="The CDK writes a rule's size as a number, and CloudFormation takes that for its string.",
)


class Buckets(Construct):
    def __init__(self, scope: Construct, id: str, removal_policy: RemovalPolicy = KEEP_DATA) -> None:
        super().__init__(scope, id)
        self._removal_policy = removal_policy
        self._buckets = {bucket: self._create(bucket) for bucket in Bucket}
        self[Bucket.INCOMING].add_lifecycle_rule(
            id="unclaimed-uploads",
            expiration=Duration.days(_INCOMING_DAYS),
            noncurrent_version_expiration=Duration.days(_INCOMING_DAYS),
        )
        self[Bucket.ORIGINALS].add_lifecycle_rule(
            id="purged-originals", noncurrent_version_expiration=Duration.days(_PURGED_ORIGINAL_DAYS)
        )
        self[Bucket.MEDIA].add_lifecycle_rule(
            id="old-variants", prefix=variants.PREFIX, expiration=Duration.days(variants.KEPT_DAYS)
        )
        for bucket, prefix in ((Bucket.ORIGINALS, "originals/"), (Bucket.MEDIA, "media/")):
            # New files are put in that class. This moves those that an earlier release stored.
            self[bucket].add_lifecycle_rule(
                id="tiering",
                prefix=prefix,
                object_size_greater_than=TIERED_FROM_BYTES - 1,
                transitions=[
                    s3.Transition(
                        storage_class=s3.StorageClass.INTELLIGENT_TIERING, transition_after=Duration.days(0)
                    )
                ],
            )
            Validations.of(self[bucket]).acknowledge(_SIZE_AS_NUMBER)
        self[Bucket.ZIPS].add_lifecycle_rule(id="expired-zips", expiration=Duration.days(_ZIP_DAYS))
        for bucket in (Bucket.ORIGINALS, Bucket.MEDIA, Bucket.ZIPS):
            # These are reached by a redirect, after which a browser names its origin as `null`.
            self[bucket].add_cors_rule(
                allowed_origins=["*"],
                allowed_methods=[s3.HttpMethods.GET, s3.HttpMethods.HEAD],
                allowed_headers=["*"],
                exposed_headers=["Content-Disposition", "Content-Range", "ETag"],
                max_age=_PREFLIGHT_SECONDS,
            )

    def __getitem__(self, bucket: Bucket) -> s3.Bucket:
        return self._buckets[bucket]

    def accept_uploads_from(self, origins: Sequence[str]) -> None:
        self[Bucket.INCOMING].add_cors_rule(
            allowed_origins=origins,
            allowed_methods=[s3.HttpMethods.PUT],
            allowed_headers=["*"],
            exposed_headers=["ETag"],
            max_age=_PREFLIGHT_SECONDS,
        )

    def expire_relayed_bodies(self) -> None:
        """A function deletes each as it reads it. These are those that never reached one."""
        day = Duration.days(1)
        self[Bucket.INCOMING].add_lifecycle_rule(
            id="relayed-bodies", prefix=RELAYED_PREFIX, expiration=day, noncurrent_version_expiration=day
        )

    def notify_of_uploads(self, queue: sqs.Queue) -> None:
        """Set on the bucket itself: `add_event_notification` would deploy a function to do it."""
        # S3 tests the queue's policy as it makes the bucket, so the policy can't name the bucket.
        allowed = queue.add_to_resource_policy(
            iam.PolicyStatement(
                principals=[iam.ServicePrincipal("s3.amazonaws.com")],
                actions=["sqs:SendMessage"],
                resources=[queue.queue_arn],
                conditions={"StringEquals": {"aws:SourceAccount": Aws.ACCOUNT_ID}},
            )
        )
        bucket = cast(s3.CfnBucket, self[Bucket.INCOMING].node.default_child)
        bucket.node.add_dependency(cast(Construct, allowed.policy_dependable))
        prefix = s3.CfnBucket.FilterRuleProperty(name="prefix", value=QUEUED_PREFIX)
        bucket.notification_configuration = s3.CfnBucket.NotificationConfigurationProperty(
            queue_configurations=[
                s3.CfnBucket.QueueConfigurationProperty(
                    event="s3:ObjectCreated:*",
                    queue=queue.queue_arn,
                    filter=s3.CfnBucket.NotificationFilterProperty(
                        s3_key=s3.CfnBucket.S3KeyFilterProperty(rules=[prefix])
                    ),
                )
            ]
        )

    def _create(self, declared: Bucket) -> s3.Bucket:
        bucket = s3.Bucket(
            self,
            declared.title(),
            block_public_access=s3.BlockPublicAccess.BLOCK_ALL,
            object_ownership=s3.ObjectOwnership.BUCKET_OWNER_ENFORCED,
            encryption=s3.BucketEncryption.S3_MANAGED,
            enforce_ssl=True,
            versioned=declared in VERSIONED_BUCKETS,
            removal_policy=self._removal_policy,
            auto_delete_objects=self._removal_policy is RemovalPolicy.DESTROY,
        )
        bucket.add_lifecycle_rule(
            id="leftovers",
            abort_incomplete_multipart_upload_after=Duration.days(_ABANDONED_PART_DAYS),
            # The incoming bucket's own expiry clears its markers.
            expired_object_delete_marker=declared is Bucket.ORIGINALS or None,
        )
        acknowledge(
            bucket, "S1", "Access logs would hold unguessable keys and presigned queries, which grant access."
        )
        return bucket
