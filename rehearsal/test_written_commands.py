"""The commands of docs/deploy.md and docs/operating.md, as they are written, from a new account to removal.

They synthesize another stage into `cdk.out`, so this file's name comes last.
"""

import re

import pytest

from rehearsal import account as accounts
from safelight_infra.interpreter import find_python
from tests.docs.pages import ROOT, shell_examples

pytestmark = pytest.mark.skipif(not find_python(), reason="`make deploy` builds only for Lambda's Python")


@pytest.fixture(scope="module")
def account(python, tmp_path_factory):
    with accounts.new_account(python, tmp_path_factory.mktemp("written"), "written") as account:
        yield account


def test_a_stack_is_deployed_checked_upgraded_and_removed(account, monkeypatch):
    monkeypatch.setattr(accounts, "STACK", "Safelight-prod")
    deploy, smoke = shell_examples(ROOT / "docs/deploy.md")
    *_, upgrade, remove = shell_examples(ROOT / "docs/operating.md")

    def paste(script, **variables):
        """Answers the CDK's questions in advance, and leaves the checkout as it is."""
        variables |= {"CDK_REQUIRE_APPROVAL": "never", "CDK_NOTICES": "false", "STAGE": "prod"}
        return account.run("bash", "-c", f"git() {{ :; }}\n{script}", **variables)

    printed = paste(deploy)  # The doctor fails, as it should before a bootstrap, and the rest goes on.
    assert "Run `make bootstrap`" in printed
    operator_key = re.search(r"^operator_key +(\S+)", printed, re.MULTILINE)[1]

    with account.serving(operator_key) as deployed:
        trust = account.environment["AWS_CA_BUNDLE"]
        report = paste(smoke, URL=deployed.url, OPERATOR_KEY=operator_key, SSL_CERT_FILE=trust)
    assert f"against {deployed.url}" in report

    assert "cdk deploy" in paste(upgrade)

    paste(remove, CDK_FORCE="true")
    assert account.client("lambda").list_functions()["Functions"] == []
