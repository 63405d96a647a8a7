"""What each caller gets under each rule. The things named are a `Scene`'s, so they are `member`'s own.

`buyer` holds a pass for the scene's group. `rival` is an admin of another organisation, `rival_key` its key.
The `senior` rules are for members and admins, and not for a photographer.
`user` has that role in the same organisation, and is whom a path's `{user}` names.
"""

from typing import NamedTuple

from tests.access.scene import IMAGE

_RULES = """
            public buyer member colleague photographer user admin key rival rival_key operator revoked deactivated
link        ok     ok    ok     ok        ok           ok   ok    ok  ok    ok        ok       ok      ok
anyone      ok     ok    ok     ok        ok           ok   ok    ok  ok    ok        ok       401     401
any_account 401    403   ok     ok        ok           ok   ok    ok  ok    ok        403      401     401
any_staff   401    403   ok     ok        ok           403  ok    ok  ok    ok        403      401     401
any_person  401    403   ok     ok        ok           ok   ok    403 ok    403       403      401     401
people      401    403   ok     ok        ok           ok   ok    403 403   403       403      401     401
any_senior  401    403   ok     ok        403          403  ok    ok  ok    ok        403      401     401
any_admin   401    403   403    403       403          403  ok    ok  ok    ok        403      401     401
buyers      401    ok    ok     ok        ok           403  ok    ok  403   403       403      401     401
members     401    403   ok     ok        ok           403  ok    ok  403   403       403      401     401
seniors     401    403   ok     ok        403          403  ok    ok  403   403       403      401     401
seniors_op  401    403   ok     ok        403          403  ok    ok  403   403       ok       401     401
seniors_404 401    403   ok     ok        403          403  ok    ok  404   404       403      401     401
author      401    403   ok     403       403          403  ok    ok  403   403       403      401     401
app_user    401    403   403    403       403          ok   ok    ok  404   404       403      401     401
cap_of_user 401    403   403    403       403          403  ok    ok  404   404       403      401     401
admins      401    403   403    403       403          403  ok    ok  403   403       403      401     401
admins_404  401    403   403    403       403          403  ok    ok  404   404       403      401     401
owner       401    403   ok     403       403          403  403   ok  403   403       403      401     401
owner_404   401    403   ok     404       404          403  404   ok  404   404       403      401     401
unlisted    404    404   ok     404       404          404  404   ok  404   404       404      401     401
user_known  404    404   ok     ok        ok           ok   ok    ok  404   404       404      401     401
maker       401    403   ok     404       404          403  404   404 404   404       403      401     401
staff_404   401    403   ok     ok        ok           404  ok    ok  404   404       403      401     401
author_404  401    403   ok     403       403          404  ok    ok  404   404       403      401     401
keepers     401    403   ok     404       404          404  ok    ok  404   404       403      401     401
guests      401    403   ok     404       404          ok   404   ok  404   404       403      401     401
sharer      401    403   ok     404       404          403  404   ok  404   404       403      401     401
guest       401    403   409    404       404          ok   404   409 404   404       403      401     401
operator    401    403   403    403       403          403  403   403 403   403       ok       401     401
"""  # noqa: E501
CALLERS, *_rows = (line.split() for line in _RULES.strip().splitlines())
RULES = {name: dict(zip(CALLERS, cells, strict=True)) for name, *cells in _rows}


class Row(NamedTuple):
    rule: str
    success: int
    request: str
    body: object = None

    def status_for(self, caller):
        cell = RULES[self.rule][caller]
        return self.success if cell == "ok" else int(cell)


ORGANISATION = "/v1/organisations/{organisation}"
GALLERIES = "/v1/users/{member}/galleries"
NAMED = {"name": "{unique}"}
OBJECTS = {"objects": [{"_global_object_id": "{photo}@local"}]}
WEBHOOK = {"url": "{webhook_url}", "events": ["order.refunded"]}
IMPORT = {"source": "{source}", "dry_run": True}
ISSUER = {"issuer": "{issuer_url}", "audience": "{unique}", "organisation_id": "{organisation}"}
PERSON = {"first_name": "Guide", "email": "{unique}@example.com"}
POST = {"category": "{category}", "author": 0, "caption": "Weir", "filename": "a.jpg", "image": IMAGE}
