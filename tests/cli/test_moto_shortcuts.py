"""The sandbox's shortcuts through moto give what moto gives the long way."""

import pytest
from botocore.exceptions import ClientError

from safelight.foundation import aws
from safelight.foundation.declaration import Bucket, Queue, Table
from safelight_cli.sandbox import moto_shortcuts


def _calls(name):
    rows, files, table, bucket = aws.dynamodb(), aws.s3(), Table.UPLOADS.address, Bucket.ZIPS.address
    first, second = ({"pk": {"S": name}, "sk": {"S": sort}} for sort in ("é", "z"))
    new = {"TableName": table, "Item": first | {"n": {"N": "1"}}}
    only_new = {"Put": new | {"ConditionExpression": "attribute_not_exists(pk)"}}
    add = {"UpdateExpression": "ADD n :n", "ExpressionAttributeValues": {":n": {"N": "2"}}}
    count = {"Update": {"TableName": table, "Key": second, **add}}
    mine = {"KeyConditionExpression": "pk = :pk", "ExpressionAttributeValues": {":pk": {"S": name}}}
    file = {"Bucket": bucket, "Key": f"{name}/a b+é"}
    yield rows.get_item(TableName=table, Key=first).get("Item")
    rows.transact_write_items(TransactItems=[only_new, count])
    with pytest.raises(ClientError) as refused:
        rows.transact_write_items(TransactItems=[count, only_new])
    yield refused.value.response["CancellationReasons"]
    yield rows.update_item(TableName=table, Key=second, ReturnValues="ALL_NEW", **add)["Attributes"]
    page = rows.query(TableName=table, Limit=1, **mine)
    yield page["Items"], page["Count"], page["LastEvaluatedKey"]
    yield rows.batch_get_item(RequestItems={table: {"Keys": [first, second]}})["Responses"]
    yield files.put_object(**file, Body=b"picture", ContentType="image/jpeg", CacheControl="public")["ETag"]
    got = files.get_object(**file)
    yield got["Body"].read(), got["ContentType"], got["CacheControl"]
    files.delete_object(**file)
    for key in (first, second):
        yield rows.delete_item(TableName=table, Key=key, ReturnValues="ALL_OLD")["Attributes"]
    sqs, queue = aws.sqs(), {"QueueUrl": Queue.JOBS.address}
    asking = {**queue, "MaxNumberOfMessages": 10, "MessageSystemAttributeNames": ["All"]}
    yield sqs.send_message(**queue, MessageBody="é", DelaySeconds=0)["MD5OfMessageBody"]
    (message,) = sqs.receive_message(**asking)["Messages"]
    yield message["Body"], message["Attributes"].keys(), message["Attributes"]["ApproximateReceiveCount"]
    yield sqs.receive_message(**asking).get("Messages")
    sqs.delete_message(**queue, ReceiptHandle=message["ReceiptHandle"])
    yield sqs.get_queue_attributes(**queue, AttributeNames=["ApproximateNumberOfMessagesNotVisible"])[
        "Attributes"
    ]


def test_the_short_way_and_the_long_way_agree(sandbox, monkeypatch):
    short = list(_calls("shortcuts"))
    monkeypatch.setattr(moto_shortcuts, "quick_answer", lambda *_: None)

    assert short == list(_calls("shortcuts"))
