"""What a page must know before it offers to issue or revoke a credential."""

from safelight.foundation import clock
from tests.support.apps import App
from tests.support.team import ok


def credential_of(client):
    return ok(client.get("/v1/me")).get("credential")


def test_me_says_which_credential_is_calling_and_when_it_ends(team, public):
    end = int(clock.now()) + 3600
    issued = ok(team.key.post(f"/v1/users/{team.member.id}/tokens", json={"expires": end}), 201)
    assert credential_of(public.with_secret(issued["token"])) == {
        "id": issued["id"],
        "expires": end,
        "limited": False,
        "manages_roles": [],
    }
    assert credential_of(App(team, public).client()) is None


def test_a_limited_key_is_told_whom_it_may_manage(team):
    limited = credential_of(team.limited_key("member_read", "member_manage"))
    assert (limited["limited"], limited["manages_roles"]) == (True, ["user"])
    assert set(credential_of(team.key)["manages_roles"]) == {"admin", "member", "photographer", "user"}


def test_the_credential_that_is_marked_as_the_last_way_in_is_the_one_that_cannot_be_revoked(team):
    keys, first = f"/v1/organisations/{team.id}/api-keys", credential_of(team.key)["id"]

    def marked(client, path):
        return [each["id"] for each in ok(client.get(path)) if each.get("last_way_in")]

    team.limited_key("usage_read")
    ok(team.key.post(keys, json={"expires": int(clock.now()) + 3600}), 201)
    assert marked(team.key, keys) == [first]
    ok(team.key.delete(f"{keys}/{first}"), 409)

    tokens = f"/v1/users/{team.admin.id}/tokens"
    assert marked(team.admin, keys) + marked(team.admin, tokens) == []
    ok(team.admin.delete(f"{keys}/{first}"), 204)
    assert marked(team.admin, tokens) == [credential_of(team.admin)["id"]]


def test_an_allowed_app_names_each_token_that_keeps_it_in(team, public):
    app, path = App(team, public), f"/v1/users/{team.member.id}"
    second = ok(team.member.post(f"{path}/tokens"), 201)
    app.tokens()
    app.tokens(public.with_secret(second["token"]))
    (allowed,) = ok(team.key.get(f"{path}/authorisations"))
    assert allowed["token_ids"] == [credential_of(team.member)["id"], second["id"]]

    ok(team.key.delete(f"{path}/authorisations/{allowed['id']}"), 204)
    entries = ok(team.key.get(f"/v1/organisations/{team.id}/audit?action=authorisation"))["entries"]
    assert [each["subject_name"] for each in entries] == ["School site"] * 3
