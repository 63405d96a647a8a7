"""The files that would go to Lambda, tried apart from the emulator and its own site-packages."""

import json
import subprocess

import pytest

from rehearsal.account import ASSEMBLY
from safelight.foundation.declaration import WHOLE
from safelight_infra.layers import LAYERS, layers_of
from tests.infra.imports import libraries_imported_by

LAMBDA_LIMIT = 250 * 1000 * 1000
# Every module is imported, and each library that any of them names, as some are only imported when used.
IMPORT_ALL = """
import importlib, json, pkgutil, sys
paths, handler, libraries = json.loads(sys.argv[1])
sys.path[:0] = paths
assert callable(importlib.import_module(handler).handler)
package = importlib.import_module(handler.rpartition(".")[0])
own = [module.name for module in pkgutil.walk_packages(package.__path__, package.__name__ + ".")]
for name in own + libraries:
    importlib.import_module(name)
"""

each_function = pytest.mark.parametrize("function", WHOLE.functions.values(), ids=WHOLE.functions)


def import_path(account, function):
    resources = account.template["Resources"]
    (deployed,) = (
        resource["Properties"]
        for resource in resources.values()
        if resource["Properties"].get("Handler") == f"{function.module}.handler"
    )
    layers = (resources[layer["Ref"]]["Properties"]["Content"] for layer in deployed["Layers"])
    return [folder_of(deployed["Code"]), *(folder_of(layer) / "python" for layer in layers)]


def folder_of(code):
    return ASSEMBLY / f"asset.{code['S3Key'].removesuffix('.zip')}"


@each_function
def test_a_function_imports_with_only_its_own_layers(synthesized, python, function):
    folders = import_path(synthesized, function)
    ours = [folders[0]]
    ours += [
        path for path, name in zip(folders[1:], layers_of(function), strict=True) if LAYERS[name].package
    ]
    libraries = sorted({library for folder in ours for library in libraries_imported_by(folder.rglob("*"))})
    arguments = json.dumps([[str(folder) for folder in folders], function.module, libraries])

    synthesized.run(python, "-I", "-S", "-B", "-c", IMPORT_ALL, arguments)


@each_function
def test_a_function_and_its_layers_fit_in_lambda(synthesized, function):
    files = [file for folder in import_path(synthesized, function) for file in folder.rglob("*")]

    assert 0 < sum(file.stat().st_size for file in files) < LAMBDA_LIMIT


def test_lambda_can_read_what_was_bundled_under_a_strict_umask(synthesized):
    folders = {
        folder for function in WHOLE.functions.values() for folder in import_path(synthesized, function)
    }
    modes = {path.stat().st_mode & 0o777 for folder in folders for path in folder.rglob("*")}

    assert modes == {0o644, 0o755}


def test_a_request_handler_cannot_import_the_image_decoders(synthesized, python):
    folders = [str(folder) for folder in import_path(synthesized, WHOLE.functions["groups"])]
    script = f"import sys; sys.path[:0] = {folders}; import safelight, PIL"

    done = subprocess.run([python, "-I", "-S", "-B", "-c", script], capture_output=True, text=True)

    assert "No module named 'PIL'" in done.stderr


def test_every_module_ships_with_bytecode_that_never_goes_stale(synthesized):
    unchecked_hash = 1
    for folder in import_path(synthesized, WHOLE.functions["render"]):
        for source in folder.rglob("*.py"):
            (compiled,) = (source.parent / "__pycache__").glob(f"{source.stem}.cpython-*.pyc")
            assert compiled.read_bytes()[4] == unchecked_hash, compiled
