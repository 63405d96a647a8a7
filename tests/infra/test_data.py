"""No deploy, and no deletion of the stack, may lose a photo."""

from safelight.foundation import clock
from safelight.foundation.declaration import FUNCTIONS, MAX_DELIVERIES, WHOLE, Bucket, Queue
from safelight.model.archives import KEEP_SECONDS as ZIP_SECONDS
from tests.infra.templates import as_text

# CloudFormation answers a new logical id with a new, empty resource. Add to this list; never edit it.
HOLDERS_OF_DATA = {
    "SafelightResourcesTablesAccountsD46F43AD",
    "SafelightResourcesTablesPhotosDDB45A9D",
    "SafelightResourcesTablesGroups653C256E",
    "SafelightResourcesTablesGalleries6475C993",
    "SafelightResourcesTablesCollections592CFFC5",
    "SafelightResourcesTablesLists08508EB0",
    "SafelightResourcesTablesLibraryF2AA79EA",
    "SafelightResourcesTablesCommunityF708F45D",
    "SafelightResourcesTablesUploadsE78FE3AF",
    "SafelightResourcesTablesArchives03B30181",
    "SafelightResourcesTablesJobs9C787F46",
    "SafelightResourcesTablesIdempotency3AEB760C",
    "SafelightResourcesTablesAuditAD198E54",
    "SafelightResourcesTablesSales55BB9A72",
    "SafelightResourcesTablesFeed8546DC4E",
    "SafelightResourcesTablesWebhooksA118E8E9",
    "SafelightResourcesBucketsIncomingBC10A800",
    "SafelightResourcesBucketsOriginals1AC3CDF4",
    "SafelightResourcesBucketsMedia2A1541B3",
    "SafelightResourcesBucketsZips8D3410F2",
    "SafelightSignInPool49EF1690",
}
RECOVERY_WINDOW_DAYS = 35


def properties(template, resource):
    return template.resources[template.id_of(resource)]["Properties"]


def lifecycle(template, bucket):
    rules = properties(template, bucket)["LifecycleConfiguration"]["Rules"]
    return {name: value for rule in rules if rule["Status"] == "Enabled" for name, value in rule.items()}


def test_whatever_holds_data_keeps_its_logical_id(template):
    kinds = ("DynamoDB::Table", "S3::Bucket", "Cognito::UserPool")

    assert {name for kind in kinds for name in template.all(kind)} == HOLDERS_OF_DATA


def test_data_outlives_the_stack(template):
    for name in HOLDERS_OF_DATA:
        resource = template.resources[name]
        assert resource["DeletionPolicy"] == "RetainExceptOnCreate"
        assert resource["UpdateReplacePolicy"] == "Retain"


def test_every_table_has_the_keys_that_storage_uses_and_can_be_restored(template):
    for table in template.all("DynamoDB::Table").values():
        assert [key["AttributeName"] for key in table["KeySchema"]] == ["pk", "sk"]
        assert table["TimeToLiveSpecification"] == {"AttributeName": "expires", "Enabled": True}
        assert table["PointInTimeRecoverySpecification"]["PointInTimeRecoveryEnabled"]
        assert table["BillingMode"] == "PAY_PER_REQUEST"


def test_a_restored_table_still_finds_its_originals(template):
    rules = lifecycle(template, Bucket.ORIGINALS)

    assert properties(template, Bucket.ORIGINALS)["VersioningConfiguration"] == {"Status": "Enabled"}
    assert rules["NoncurrentVersionExpiration"]["NoncurrentDays"] > RECOVERY_WINDOW_DAYS


def test_variants_expire_but_originals_and_renditions_never_do(template):
    rules = properties(template, Bucket.MEDIA)["LifecycleConfiguration"]["Rules"]

    assert "ExpirationInDays" not in lifecycle(template, Bucket.ORIGINALS)
    assert [rule.get("Prefix") for rule in rules if "ExpirationInDays" in rule] == ["variants/"]


def test_stored_files_move_to_tiers_that_can_be_read_at_once(template):
    for bucket in (Bucket.ORIGINALS, Bucket.MEDIA):
        assert lifecycle(template, bucket)["Transitions"] == [
            {"StorageClass": "INTELLIGENT_TIERING", "TransitionInDays": 0}
        ]
        assert "IntelligentTieringConfigurations" not in properties(template, bucket)  # The archive tiers.


def test_an_upload_outlives_its_dead_letter_and_then_goes(template):
    dead_letters = as_text(properties(template, Queue.RENDER)["RedrivePolicy"]["deadLetterTargetArn"])
    kept_days = (
        template.resources[dead_letters.strip("<>")]["Properties"]["MessageRetentionPeriod"] / clock.DAY
    )
    rules = lifecycle(template, Bucket.INCOMING)

    assert rules["ExpirationInDays"] > kept_days
    assert rules["NoncurrentVersionExpiration"]["NoncurrentDays"] > kept_days


def test_zips_and_abandoned_parts_go_once_nobody_can_want_them(template):
    assert lifecycle(template, Bucket.ZIPS)["ExpirationInDays"] * clock.DAY > ZIP_SECONDS
    for bucket in Bucket:
        assert lifecycle(template, bucket)["AbortIncompleteMultipartUpload"]["DaysAfterInitiation"] >= 2


def test_only_queued_uploads_notify_render(template):
    (notice,) = properties(template, Bucket.INCOMING)["NotificationConfiguration"]["QueueConfigurations"]

    assert as_text(notice["Queue"]) == f"<{template.id_of(Queue.RENDER)}>"
    assert notice["Filter"] == {"S3Key": {"Rules": [{"Name": "prefix", "Value": "queued/"}]}}


def test_a_message_is_retried_alone_and_its_death_raises_an_alarm(template):
    feeds = {
        as_text(each["EventSourceArn"]): each for each in template.all("Lambda::EventSourceMapping").values()
    }
    alarmed = {
        as_text(alarm["Dimensions"][0]["Value"])
        for alarm in template.all("CloudWatch::Alarm").values()
        if alarm["MetricName"] == "ApproximateNumberOfMessagesVisible" and alarm["AlarmActions"]
    }
    for queue in WHOLE.queues:
        feed, settings = feeds[f"<{template.id_of(queue)}>"], properties(template, queue)
        assert as_text(feed["FunctionName"]) == f"<{template.function(FUNCTIONS[queue])[0]}>"
        assert feed["FunctionResponseTypes"] == ["ReportBatchItemFailures"]
        assert settings["VisibilityTimeout"] > FUNCTIONS[queue].timeout_seconds
        assert settings["RedrivePolicy"]["maxReceiveCount"] == MAX_DELIVERIES
        assert as_text(settings["RedrivePolicy"]["deadLetterTargetArn"]) in alarmed
