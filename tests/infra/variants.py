"""Context for the ready app that, with the default, takes every option each way."""

_CERTIFICATE = "arn:aws:acm:us-east-1:123456789012:certificate/00000000-0000-0000-0000-000000000000"
_DOMAIN = {"domain": "photos.example.com", "certificateArn": _CERTIFICATE}

TOPIC = "arn:aws:sns:eu-west-1:123456789012:on-call"
KEY = "arn:aws:kms:eu-west-1:123456789012:key/00000000-0000-0000-0000-000000000000"
WEB_ACL = "arn:aws:wafv2:us-east-1:123456789012:global/webacl/shop/00000000-0000-0000-0000-000000000000"
BUS = "arn:aws:events:eu-west-1:123456789012:event-bus/shop"
SUBNETS = ["subnet-0a1b2c3d4e5f60718", "subnet-0b1b2c3d4e5f60718", "subnet-0c1b2c3d4e5f60718"]
# As cdk.json gives it.
WITH_OWN_PARTS = {
    "stage": "staging",
    "stages": {
        "staging": _DOMAIN
        | {
            "corsOrigins": ["https://Shop.example.com/"],
            "userPoolId": "eu-west-2_AbCdEf123",
            "userPoolClientIds": ["ios", "android"],
            "alarmTopicArn": TOPIC,
            "renderConcurrency": 100,
            "throttleRate": 20,
            "maxMemory": 512,
            "kmsKeyArn": KEY,
            "webAclArn": WEB_ACL,
            "permissionsBoundary": "team/boundary",
            "logRetentionDays": 400,
            "dashboard": False,
            "mailFrom": "photos@example.com",
            "vpcId": "vpc-0a1b2c3d4e5f60718",
            "subnetIds": SUBNETS,
            "eventBusArn": BUS,
            "removalPolicy": "destroy",
            "parameterPrefix": "shop/photos/",
        }
    },
}
# As `--context` gives it.
WITHOUT_CDN = _DOMAIN | {
    "stage": "dev",
    "cdn": "false",
    "maxMemory": "2048",
    "kmsKeyArn": KEY,
    "userPoolId": "eu-west-2_AbCdEf123",
}
WITH_THE_RELAY = {
    "parts": "hail",
    "largePosts": "true",
    "kmsKeyArn": KEY,
    "permissionsBoundary": "boundary",
    "selfSignUp": "true",
}
