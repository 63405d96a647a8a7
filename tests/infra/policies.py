"""Judges recorded calls by the synthesized template, as IAM would."""

from fnmatch import fnmatchcase

from tests.infra.aws_calls import NAMING
from tests.infra.templates import as_list, as_text

# Their conditions, by test_selling.py and test_ingest.py.
_JUDGED_ELSEWHERE = ("ses:SendEmail", "kms:Decrypt")


def refused(calls, template):
    """The calls that their functions' roles don't allow, or whose resource isn't in their environment."""
    functions = {call.function for call in calls}
    environments = {function: template.environment(function) for function in functions}
    allowed = {function: allowances(template, function) for function in functions}

    def is_allowed(call):
        named = environments[call.function].get(call.variable)
        if call.action == NAMING:
            return named
        wanted = call.arn.format(named) if call.key is None else f"{named}/{call.key}"
        return named and any(
            action == call.action and fnmatchcase(wanted, resource)
            for action, resource in allowed[call.function]
        )

    return {call for call in calls if not is_allowed(call)}


def allowances(template, function):
    """Each action with each of its resources."""
    statements = template.statements(function)
    for statement in statements:
        judged = {"Condition"} if statement["Action"] in _JUDGED_ELSEWHERE else set()
        assert statement.keys() - judged == {"Effect", "Action", "Resource"}, "Conditions are not judged here"
        assert statement["Effect"] == "Allow"
    return {
        (action, as_text(resource))
        for statement in statements
        for action in as_list(statement["Action"])
        for resource in as_list(statement["Resource"])
    }
