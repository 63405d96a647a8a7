"""What docs/operating.md tells an operator to do, done to the deployed stack."""

import json

import pytest

from safelight.foundation.declaration import FUNCTIONS
from tests.support import roll
from tests.support.issuers import Issuer
from tests.support.pictures import picture
from tests.support.receivers import Receiver
from tests.support.team import Team, ok
from tests.support.waiting import eventually


@pytest.fixture(scope="module")
def group(deployed):
    return deployed.key.new_group()


def function_name(stack, name):
    handler = f"{FUNCTIONS[name].module}.handler"
    functions = stack.client("lambda").list_functions()["Functions"]
    return next(each["FunctionName"] for each in functions if each["Handler"] == handler)


def restart(stack, name):
    """Any change of configuration ends a function's warm instances, and what they have cached."""
    stack.client("lambda").update_function_configuration(FunctionName=function_name(stack, name), Timeout=28)


def test_a_rule_on_the_bus_hears_of_ready_and_failed_photos(stack, deployed, group):
    sqs, events, bus = stack.client("sqs"), stack.client("events"), stack.outputs["BusEvents"]
    url = sqs.create_queue(QueueName="listener")["QueueUrl"]
    arn = sqs.get_queue_attributes(QueueUrl=url, AttributeNames=["QueueArn"])["Attributes"]["QueueArn"]
    allow = {"Effect": "Allow", "Principal": {"Service": "events.amazonaws.com"}, "Action": "sqs:SendMessage"}
    sqs.set_queue_attributes(
        QueueUrl=url, Attributes={"Policy": json.dumps({"Statement": [allow | {"Resource": arn}]})}
    )
    events.put_rule(Name="listener", EventBusName=bus, EventPattern='{"source": ["safelight"]}')
    events.put_targets(Rule="listener", EventBusName=bus, Targets=[{"Id": "queue", "Arn": arn}])
    heard = set()

    def listen():
        messages = sqs.receive_message(QueueUrl=url, MaxNumberOfMessages=10).get("Messages", [])
        heard.update(json.loads(message["Body"])["detail-type"] for message in messages)
        return heard >= {"Photo Ready", "Photo Failed", "Zip Finished"}

    deployed.upload(group, picture())
    deployed.upload(group, b"Dear customer,")
    ok(deployed.key.post(f"/v1/Group/{group['GroupId']}/Zip", json={}), 201)

    assert eventually(listen)


def test_a_deleted_photo_leaves_the_cdn(deployed, group):
    photo = deployed.upload(group, picture())
    assert deployed.public.get(photo["Small"]).status_code == 200

    ok(deployed.key.delete(f"/v1/Photo/{photo['PhotoId']}"))

    assert eventually(lambda: deployed.public.get(photo["Small"]).status_code == 404)


def test_the_sweep_runs(stack):
    event = json.dumps({"source": "aws.events", "detail-type": "Scheduled Event", "detail": {}})

    answer = stack.client("lambda").invoke(FunctionName=stack.outputs["FunctionJobs"], Payload=event)

    assert json.load(answer["Payload"]) == {"sent": 0}


def test_a_link_survives_one_rotation_of_the_secret_and_not_two(stack, deployed, group):
    link = deployed.upload(group, picture())["Original"]

    def status_after_rotating_to(value):
        stack.client("secretsmanager").put_secret_value(
            SecretId=stack.outputs["SecretSigning"], SecretString=value
        )
        restart(stack, "delivery")
        return deployed.public.get(link).status_code

    assert status_after_rotating_to("first") == 302
    assert status_after_rotating_to("second") == 403
    restart(stack, "groups")


def test_the_emulator_holds_a_function_to_its_role(stack, deployed):
    """Without this, the other tests would say nothing of permissions."""
    iam = stack.client("iam")
    function = stack.client("lambda").get_function_configuration(
        FunctionName=function_name(stack, "accounts")
    )
    role = {"RoleName": function["Role"].rpartition("/")[2]}
    (name,) = iam.list_role_policies(**role)["PolicyNames"]
    document = json.dumps(iam.get_role_policy(**role, PolicyName=name)["PolicyDocument"])

    iam.put_role_policy(
        **role, PolicyName=name, PolicyDocument=document.replace(":GetItem", ":DescribeTable")
    )
    refused = deployed.key.get("/v1/me")
    iam.put_role_policy(**role, PolicyName=name, PolicyDocument=document)

    assert refused.status_code == 503
    assert deployed.key.get("/v1/me").status_code == 200


def test_a_signed_in_users_photo_is_held_until_its_webhook_has_it_approved(deployed):
    team, issuer, receiver = Team(deployed.operator, "Held"), Issuer(), Receiver()
    issuer.trust(deployed.operator, team)
    issuer.rotate()
    receiver.subscribe(team, "photo.ready").answers(500)
    ok(team.key.patch("/v2/organisation", json={"hold_uploads": True}))
    kim, content = deployed.public.with_secret(issuer.token()), roll.new_picture()

    ok(roll.send(kim, offered := roll.offer(kim, content), content))
    eventually(lambda: ok(team.key.get(receiver.path))["failing_since"])
    receiver.answers(204)

    data = receiver.verified(eventually(lambda: receiver.taken, seconds=120)[0])["data"]
    assert (data["id"], data["held"]) == (offered["id"], True)
    assert roll.patch(team.key, offered, moderation="approved")["moderation"] == "approved"
    ok(team.key.delete(receiver.path), 204)
    issuer.stop()
    receiver.stop()
