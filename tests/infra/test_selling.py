import pytest

from safelight.foundation.declaration import (
    FUNCTIONS,
    MAIL_FROM_VARIABLE,
    MAIL_LINKS_VARIABLE,
    STRIPE_URL_VARIABLE,
    WHOLE,
    Table,
)
from tests.infra.policies import allowances
from tests.infra.templates import ready_app, template_with_mail


def told(template, variable):
    return {name for name, function in WHOLE.functions.items() if variable in template.environment(function)}


def statements_for_ses(template):
    return [
        (name, statement)
        for name, function in WHOLE.functions.items()
        for statement in template.statements(function)
        if "ses:" in str(statement["Action"])
    ]


def test_only_sales_and_jobs_reach_stripe_and_only_this_stacks_keys(template):
    reach = {
        (name, arn.partition(":secret:")[2])
        for name, function in WHOLE.functions.items()
        for _, arn in allowances(template, function)
        if ":secret:" in arn
    }

    ours = f"safelight/<{template.id_of(Table.SALES)}>/stripe/*"
    assert reach == {("sales", ours), ("jobs", ours)}
    assert told(template, STRIPE_URL_VARIABLE) == {"sales", "jobs"}


def test_without_mail_from_nothing_may_send_email(template):
    assert (statements_for_ses(template), told(template, MAIL_FROM_VARIABLE)) == ([], set())


def test_with_it_jobs_send_as_that_address_alone_and_link_to_the_stack():
    template = template_with_mail()

    ((name, statement),) = statements_for_ses(template)

    assert name == "jobs"
    assert statement["Condition"] == {"StringEquals": {"ses:FromAddress": "photos@example.com"}}
    links = template.environment(FUNCTIONS["jobs"])[MAIL_LINKS_VARIABLE]
    assert template.parameters()[links] == template.output("BaseUrl")
    assert (
        "ssm:GetParameter",
        f"arn:<AWS::Partition>:ssm:<AWS::Region>:<AWS::AccountId>:parameter{links}",
    ) in (allowances(template, FUNCTIONS["jobs"]))
    assert told(template, MAIL_FROM_VARIABLE) == {"groups", "sales", "jobs"}


def test_mail_from_is_a_bare_address():
    with pytest.raises(ValueError, match=r"mailFrom: .* bare address"):
        ready_app(mailFrom="Photos <photos@example.com>")
