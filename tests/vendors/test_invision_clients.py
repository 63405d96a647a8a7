"""What Invision's clients ask first, and the ways in which they spell a request."""

import pytest

from tests.support.team import ok


def test_hello_and_a_member(team, public):
    key = {"auth": (team.key.secret, "anything")}
    member = ok(public.get(f"/api/core/members/{team.member.id}", **key))

    assert ok(public.get("/api/core/hello", **key))["communityName"] == "Rapid Rafting"
    assert (member["name"], member["timeZone"], member["timezone"]) == ("Member Test", "UTC", "UTC")
    assert ok(team.member.get("/api/core/me")) == member
    assert (member["email"], ok(team.colleague.get(f"/api/core/members/{member['id']}"))["email"]) == (
        "member@example.com",
        "",
    )
    assert ok(team.key.get("/api/core/me"), 403)["errorCode"] == "SL/403"


def test_a_site_that_rewrites_no_address_has_the_path_in_the_query(team, public):
    key = f"key={team.key.secret}"
    made = ok(public.post(f"/api/index.php?/gallery/categories&{key}", data={"name": "Rivers"}), 201)

    assert ok(public.get(f"/api/index.php?/gallery/categories/{made['id']}/?{key}")) == made
    assert ok(public.get(f"/api/index.php?%2Fcore%2Fhello=&{key}"))["communityName"] == "Rapid Rafting"
    assert ok(public.get(f"/api/index.php?/gallery/categories&{key}&perPage=1"))["perPage"] == 1
    assert ok(public.get("/api/index.php"), 404)["errorCode"] == "SL/404"


def test_a_posts_fields_may_all_stand_in_the_query(team):
    response = team.key.post(
        "/api/gallery/categories/?name=Lakes", headers={"Content-Type": "application/json"}
    )
    assert ok(response, 201)["name"] == "Lakes"


def test_members_are_listed_and_no_hidden_address_is_searched(team):
    def names(client, query):
        return [each["name"].split()[0] for each in ok(client.get(f"/api/core/members/?{query}"))["results"]]

    member, colleague = team.member, team.colleague

    assert names(team.key, "sortBy=joined") == ["Member", "Colleague"]
    assert names(team.key, "sortBy=name&perPage=1") == names(team.key, f"ids={colleague.id}") == ["Colleague"]
    assert names(team.key, "email=COLLEAGUE@") == names(member, "name=league") == ["Colleague"]
    assert names(member, "email=example.com") == ["Member"]
    assert "group" in ok(team.key.get("/api/core/members?group[0]=4"), 400)["errorMessage"]


@pytest.mark.parametrize(
    "query",
    [
        "key={key}&/core/members&perPage=1",
        "perPage=1&key={key}&%2Fcore%2Fmembers=",
        "perPage=1&/core/members?key={key}",
        "perPage=1&%2Fcore%2Fmembers%3Fkey={key}",
        "next=/core/hello&core/members&perPage=1&key={key}",
    ],
)
def test_index_php_finds_its_path_in_a_query_that_the_cdn_has_reordered(team, public, query):
    assert team.member.id != team.colleague.id

    page = ok(public.get(f"/api/index.php?{query.format(key=team.key.secret)}"))

    assert (page["perPage"], page["totalResults"]) == (1, 2)
