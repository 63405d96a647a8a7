"""Why deploys fail, by a piece of CloudFormation's reason. docs/deploy.md lists each."""

CURES = {
    "'MemorySize' value failed to satisfy constraint": (
        'Set "maxMemory" in cdk.json to the number in this message, and deploy again'
    ),
    "Your account must be verified before you can add new CloudFront resources": (
        'Ask AWS Support to verify the account. Until then, set "cdn": false in cdk.json'
    ),
    "Unable to create function with tags": (
        "A stack's own tags reach its CloudFront Functions. Deploy once without them, then add them"
    ),
    "The specified KMS key does not exist or is not allowed to be used": (
        "Add the statements of infra/key_policy.json to the key's policy"
    ),
    "Unable to validate the following destination configurations": (
        "With your own key, add the statements of infra/key_policy.json to its policy. Otherwise deploy again"
    ),
    "is not authorized to perform: iam:CreateRole": (
        'If your account demands a boundary on new roles, name it as "permissionsBoundary" in cdk.json'
    ),
    "The specified SSL certificate doesn't exist": (
        "CloudFront needs an issued certificate in us-east-1. Check certificateArn in cdk.json"
    ),
    "CNAMEs you provided are already associated": "Take the domain off the distribution that has it now",
}


def cure_for(reason: str) -> str | None:
    return next((cure for message, cure in CURES.items() if message in reason), None)
