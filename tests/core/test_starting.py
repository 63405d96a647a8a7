import subprocess
import sys
from importlib import import_module
from pkgutil import iter_modules

import pytest

from safelight.foundation.declaration import WHOLE
from safelight_cli.openapi.document import http_apis

_IMPORT = """
import gc
usual = gc.get_threshold()
import safelight_functions.{}.handler
print(gc.get_freeze_count() > 0, gc.get_threshold() == usual, gc.isenabled(), gc.callbacks)
"""


@pytest.mark.parametrize("function", ["accounts", "render"], ids=["fewest imports", "most memory"])
def test_garbage_collection_is_back_to_normal_before_the_first_request(function):
    printed = subprocess.check_output([sys.executable, "-c", _IMPORT.format(function)], text=True)
    assert printed.strip() == "True True True []"


def test_and_after_it():
    event = {
        "rawPath": "/v1/nothing",
        "requestContext": {"http": {"method": "GET", "sourceIp": ""}, "domainName": "a"},
    }
    program = (
        "import gc, types; from safelight_functions.accounts.handler import handler;"
        "before = gc.get_freeze_count();"
        f"print(handler({event}, types.SimpleNamespace(aws_request_id='a'))['statusCode'], "
        "gc.get_freeze_count() > before, gc.isenabled())"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split()[-3:] == [
        "404",
        "True",
        "True",
    ]


_LOADED = """
import sys
from safelight_functions.{}.handler import handler
for router in handler.routers:
    router.may_answer(*reversed({!r}.split())) and router.routes
print(sum(name.startswith("safelight") for name in sys.modules), *sorted({} & sys.modules.keys()))
"""
_SLOW_LIBRARIES = {"boto3", "jinja2", "jwt", "nh3", "segno"}
# The most of our modules that a function may load for a typical request. See `bench.cold_start`.
BUDGETS = {
    "accounts": ("GET /v1/me", 115),
    "v2": ("GET /v2/changes", 170),
    "uploads": ("POST /v1/uploads", 165),
    "groups": ("POST /v1/Group/1/Photo", 165),
    "sales": ("GET /v1/Order", 175),
    "library": ("GET /v1/organisations/1/images", 165),
    "galleries": ("GET /v1/users/1/galleries/1/items", 170),
    "collections": ("GET /collection/objects/1", 155),
    "community": ("GET /gallery/images", 160),
    "oauth": ("POST /v1/oauth/consent", 115),
    "delivery": ("GET /files/1/2/3/a.jpg", 135),
}


@pytest.mark.parametrize("function", [api.name for api in WHOLE.apis if not api.decodes_images])
def test_a_first_request_stays_within_its_budget_of_modules(function):
    path, budget = BUDGETS[function]
    program = _LOADED.format(function, path, _SLOW_LIBRARIES)

    count, *slow_libraries = subprocess.check_output([sys.executable, "-c", program], text=True).split()

    assert int(count) <= budget
    assert slow_libraries == []


@pytest.mark.parametrize("api", http_apis(), ids=lambda api: api.name)
def test_each_router_is_listed_under_the_paths_of_all_its_routes(api):
    package = import_module(f"safelight_functions.{api.name}")
    modules = [import_module(f"{package.__name__}.{each.name}") for each in iter_modules(package.__path__)]
    written = {
        route.answer for module in modules if hasattr(module, "router") for route in module.router.routes
    }

    assert {route.answer for route in api.routes} == written
    assert [
        route.rule
        for each in api.routers
        for route in each.routes
        if not each.may_answer(route.rule, route.method)
    ] == []
