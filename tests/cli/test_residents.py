"""An import overwrites and takes nothing of the organisations that are here already."""

import json
import re
from contextlib import suppress
from itertools import count
from pathlib import Path

import pytest

from safelight.foundation import clock, ids
from safelight.foundation.declaration import Queue
from safelight.stores import accounts
from safelight_cli.backup import import_from
from safelight_cli.sandbox import queues
from tests.cli.deployments import signing_secret
from tests.erasure.season import stored
from tests.faults.weather import Outage, operation_of
from tests.support import roll
from tests.support.pictures import picture
from tests.support.receivers import Receiver
from tests.support.team import Team, ok

RELEASED = Path(__file__).parents[1] / "formats/1"
SUB = "0f8fad5b-d9cb-469f-a165-70867728950e"


def settle_in(team):
    """Takes the names that only one organisation can have, and returns its brand's path and a photo."""
    group = team.key.new_group()
    brand = f"/v1/Brand/{group['BrandId']}"
    ok(team.key.put(brand, json={"VanityUrl": "rio"}))
    ok(team.key.put(f"/v1/users/{team.member.id}", json={"cognito_sub": SUB}))
    return brand, team.key.upload(group)


def test_the_residents_keep_their_operator_names_settings_and_secret(deployments, public):
    guest = deployments.init("Guest")
    guests_operator, (brand, guests_photo) = deployments.operator, settle_in(guest)
    ok(guests_operator.put("/v1/settings", json={"admins_link_any_cognito_user": True}))
    folder = deployments.export()
    deployments.begin_anew()
    resident = deployments.init("Resident")
    settle_in(resident)
    before, secret = stored(), signing_secret()

    said = deployments.run("import", folder)

    after = stored()
    assert {at for at, text in before.items() if after.get(at) != text and at[0] != "jobs"} == set()
    assert signing_secret() == secret
    ok(guests_operator.get("/v1/organisations"), 401)
    assert not ok(deployments.operator.get("/v1/settings"))["admins_link_any_cognito_user"]
    renamed = f"/b/rio-{brand.rpartition('/')[2][:8]}"
    assert "Guest" in public.get(renamed).text
    assert all(each in said for each in ("operator key", "/v1/settings", "signing secret", renamed, SUB))
    assert guest.key.download(guest.key.photo(guests_photo)["Original"]) == picture()
    ok(guest.key.put(brand, json={"VanityUrl": "guest"}))
    ok(guest.key.delete(f"/v1/users/{guest.member.id}"), 204)
    assert "Resident" in public.get("/b/rio").text
    assert accounts.user_id_for(SUB) == resident.member.id


@pytest.mark.slow
def test_an_empty_deployment_takes_all_of_it(deployments, public):
    team = deployments.init()
    _, photo = settle_in(team)
    ok(deployments.operator.put("/v1/settings", json={"admins_link_any_cognito_user": True}))

    assert len(deployments.move().splitlines()) == 1

    assert ok(deployments.operator.get("/v1/settings"))["admins_link_any_cognito_user"]
    assert public.download(photo["Original"]) == picture()
    assert (public.get("/b/rio").status_code, accounts.user_id_for(SUB)) == (200, team.member.id)


@pytest.mark.slow
def test_the_first_releases_export_brings_no_operator_either(deployments, public):
    contents = json.loads((RELEASED / "contents.json").read_text())
    deployments.init()
    operators = accounts.credentials_of("operator", "operator")

    assert "operator key" in deployments.run("import", RELEASED / "export")

    assert accounts.credentials_of("operator", "operator") == operators
    assert ok(public.with_secret(contents["pass"]).get(f"/v1/Group/{contents['group_token']}/Photo"))[
        "Photos"
    ]


@pytest.mark.slow
def test_what_is_left_of_an_organisation_is_not_laid_over_the_living_one(deployments, monkeypatch):
    team = deployments.init()
    team.key.new_group()
    whole = deployments.export()
    ok(deployments.operator.delete(f"/v1/organisations/{team.id}"), 202)
    now = clock.now
    monkeypatch.setattr(clock, "now", lambda: now() + 31 * clock.DAY)
    queues.sweep()
    queues.deliver(Queue.JOBS)
    partly_erased = deployments.export()
    assert "is being erased here" in deployments.run("import", whole, status=1)
    deployments.begin_anew()
    deployments.run("import", whole)
    before = stored()

    assert "already here" in deployments.run("import", partly_erased, status=1)

    assert stored() == before


@pytest.mark.slow
def test_an_erased_organisation_comes_back_beside_the_others_and_its_old_jobs_wait(deployments, later):
    team = deployments.init()
    ok(deployments.operator.delete(f"/v1/organisations/{team.id}"), 202)
    later(20 * clock.DAY)
    _, photo = settle_in(team)
    ok(team.key.delete(f"/v1/images/{photo['id']}"), 204)
    folder = deployments.export()
    Team(deployments.operator, "Resident")
    for seconds in (11 * clock.DAY, 2 * clock.HOUR):
        later(seconds)

    deployments.run("import", folder)

    later(31 * clock.DAY)
    ok(team.key.post(f"/v1/images/{photo['id']}/restore"))


@pytest.mark.slow
def test_a_residents_token_is_not_taken(deployments, public, monkeypatch):
    monkeypatch.setattr(ids, "new_token", lambda: "SameToken1")
    deployments.init("Guest").key.new_group(Name="Guest's")
    folder = deployments.export()
    deployments.begin_anew()
    deployments.init("Resident").key.new_group(Name="Resident's")

    assert "token#SameToken1" in deployments.run("import", folder, status=1)

    assert ok(public.get("/v1/Group/SameToken1"))["Name"] == "Resident's"


@pytest.mark.slow
@pytest.mark.parametrize("has_resident", [False, True])
def test_an_import_that_is_cut_short_at_any_write_can_be_run_again(
    deployments, public, sandbox, monkeypatch, later, has_resident
):
    team = deployments.init("Guest")
    operator, (_, trashed) = deployments.operator, settle_in(team)
    ok(team.key.delete(f"/v1/images/{trashed['id']}"), 204)
    group = team.key.new_group()
    (slot,) = team.key.slots(group)
    team.key.send(slot, picture(seed=2))
    folder = deployments.export()
    later(31 * clock.DAY)
    call = sandbox.emulator.call

    for writes in count():
        deployments.begin_anew()
        if has_resident:
            resident = deployments.init()
            ok(
                resident.key.put(
                    f"/v1/Brand/{resident.key.new_group()['BrandId']}", json={"VanityUrl": "rio"}
                )
            )
        with monkeypatch.context() as patch, suppress(Outage):
            patch.setattr(sandbox.emulator, "call", failing_after(writes, call))
            import_from(folder)
            break
        later(clock.HOUR)  # The sweep meets what was written.

        deployments.run("import", folder)

        assert team.key.download(team.key.photo(slot)["Original"]) == picture(seed=2)
        assert ok(team.key.get(f"/v1/Group/{group['GroupId']}"))["Count"] == 1
        assert ("Guest" in public.get("/b/rio").text) != has_resident
        assert operator.get("/v1/organisations").status_code == (401 if has_resident else 200)
        ok(team.key.post(f"/v1/images/{trashed['id']}/restore"))
        assert "already here" in deployments.run("import", folder, status=1)
    assert writes > 20


def failing_after(writes, call):
    made = count()

    def meet(request):
        is_write = request.method == "PUT" or re.search("Put|Write|Delete", operation_of(request))
        if is_write and next(made) >= writes:
            raise Outage
        return call(request)

    return meet


def test_a_copy_signs_the_same_people_in_and_calls_no_webhook_until_it_is_told(
    deployments, public, issuer, later
):
    team, receiver = deployments.init(), Receiver()
    issuer.trust(deployments.operator, team)
    receiver.subscribe(team).answers(500)
    ok(team.key.patch("/v2/organisation", json={"hold_uploads": True}))
    kim, kiosk = public.with_secret(issuer.token()), team.limited_key("photo_upload")
    photo = roll.back_up(kim)
    receiver.answers(204)

    assert "Switched off the webhook" in deployments.move()
    later(clock.MINUTE)
    assert (roll.get(kim, photo)["moderation"], kiosk.get("/v2/photos").status_code) == ("held", 403)
    assert receiver.news() == []
    ok(team.key.patch(receiver.path, json={"enabled": True}))
    assert [(kind, data["id"]) for kind, data in receiver.news()] == [("photo.ready", photo["id"])]
    ok(team.key.delete(receiver.path), 204)
    receiver.stop()

    folder = deployments.export()
    deployments.begin_anew()
    residents = deployments.init("Other Outfit")
    issuer.trust(deployments.operator, residents)
    assert "Left out the issuer" in deployments.run("import", folder)
    assert ok(kim.get("/v2/me"))["organisation"] == str(residents.id)
