"""These change the stack and then delete it, so they are the last to use it."""

import pytest
from botocore.exceptions import ClientError

from rehearsal.account import ASSEMBLY, STACK
from tests.files.makers import xmp
from tests.support import roll
from tests.support.pictures import picture
from tests.support.team import ok

SOURCE = "s3://old-photos/2019"


def test_a_second_deploy_with_a_new_accounts_options_keeps_the_photos(stack, deployed):
    photo = deployed.upload(deployed.key.new_group(), picture())
    from_the_cdn = deployed.public.download(photo["Small"])
    options = ("cdn=false", "maxMemory=512", "dashboard=false", "logRetentionDays=7")

    stack.redeploy(*options, f"ingestFrom={deployed.team.id}={SOURCE}")

    assert {each["MemorySize"] for each in stack.client("lambda").list_functions()["Functions"]} == {512}
    assert stack.client("cloudwatch").list_dashboards()["DashboardEntries"] == []
    assert stack.client("cloudfront").list_distributions()["DistributionList"]["Quantity"] == 0
    assert deployed.public.download(photo["Original"]) == picture()
    assert deployed.public.download(photo["Small"]) == from_the_cdn
    for path in ("/v1/me", "/v1/me/", "/api/v1/me", "/api/core/hello/", "/api/v1/user/session", "/v1/Group/"):
        assert deployed.key.get(path).status_code == 200, path
    assert deployed.upload(deployed.key.new_group(), picture((6000, 4000)))["Status"] == "ready"


def test_the_folder_that_it_named_in_ingest_from_is_imported_by_the_command(stack, deployed):
    s3 = stack.client("s3")
    s3.create_bucket(Bucket="old-photos")
    files = {
        "2019/Trip/a b.jpg": picture(seed=2),
        "2019/Trip/a b.xmp": xmp(dc_description="Weir"),
        "2019/notes.txt": b"words",
        "2020/other.jpg": picture(seed=3),
    }
    for key, content in files.items():
        s3.put_object(Bucket="old-photos", Key=key, Body=content)

    signed_in = ("--url", deployed.url, "--token", deployed.key.secret)
    printed = stack.tool("safelight", "ingest", SOURCE, "--albums", "folders", *signed_in)

    assert "1 photo added, 0 already there, 1 left out." in printed
    (photo,) = roll.listed(deployed.key, external_id="2019/Trip/a b.jpg")
    assert (photo["caption"], deployed.key.download(photo["urls"]["original"])) == ("Weir", picture(seed=2))
    assert "Trip" in [each["name"] for each in roll.listed(deployed.key, "/v2/albums")]
    ok(deployed.key.post("/v2/imports", json={"source": "s3://old-photos/2020"}), 403)


def test_destroying_the_stack_keeps_the_tables_and_the_originals(stack, deployed):
    deployed.upload(deployed.key.new_group(), picture(seed=1))
    outputs, s3 = stack.outputs, stack.client("s3")
    originals = s3.list_objects_v2(Bucket=outputs["BucketOriginals"])["Contents"]

    stack.cdk("destroy", "--force", "--app", ASSEMBLY)

    with pytest.raises(ClientError, match="does not exist"):
        stack.client("cloudformation").describe_stacks(StackName=STACK)
    assert stack.client("lambda").list_functions()["Functions"] == []
    assert s3.list_objects_v2(Bucket=outputs["BucketOriginals"])["Contents"] == originals
    tables = {name for key, name in outputs.items() if key.startswith("Table")}
    assert set(stack.client("dynamodb").list_tables()["TableNames"]) == tables
    assert stack.client("dynamodb").scan(TableName=outputs["TablePhotos"])["Count"]
