"""Builds a function's or a layer's files for Lambda, on any machine and without Docker.

Bundles are built with pip and kept in `cdk.out`. They hold `.pyc` files only if a Python of Lambda's version
is found. Otherwise cold starts are slower, and synthesis warns of it.
"""

import hashlib
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import jsii
from aws_cdk import BundlingOptions, DockerImage, ILocalBundling
from aws_cdk import aws_lambda as lambda_
from constructs import Construct

from .interpreter import LAMBDA_PYTHON, find_python

# For an emulator that runs functions with a Python of its own.
PYTHON_CONTEXT = "safelight:bundlePython"
REQUIREMENTS = Path(__file__).with_name("requirements")

# Amazon Linux 2023 has glibc 2.34, and pip takes only the tags that it is given.
_PLATFORMS = (*(f"manylinux_2_{glibc}_x86_64" for glibc in range(34, 16, -1)), "manylinux2014_x86_64")


@dataclass(frozen=True)
class Bundle:
    package: str | None = None
    """One of ours, found wherever it is installed."""
    requirements: str | None = None
    """A file in `requirements/` that pins every library, so nothing is resolved at build time."""
    is_layer: bool = True

    def code(self, scope: Construct) -> lambda_.Code:
        """The hash is of the inputs, so the CDK builds only what its output folder doesn't hold yet."""
        builder = _Builder(self, str(scope.node.try_get_context(PYTHON_CONTEXT) or LAMBDA_PYTHON))
        return lambda_.Code.from_asset(
            str(REQUIREMENTS),
            asset_hash=builder.fingerprint(),
            bundling=BundlingOptions(local=builder, image=DockerImage.from_registry("never-used")),
        )

    def sources(self) -> Iterator[tuple[Path, Path]]:
        """Each file of the package, with its place on the import path."""
        if self.package is None:
            return
        top, *inner = self.package.split(".")
        spec = find_spec(top)
        if spec is None or spec.origin is None:
            raise ModuleNotFoundError(top)
        root = Path(spec.origin).parent
        if not root.joinpath(*inner).is_dir():
            raise ModuleNotFoundError(self.package)
        for file in sorted({root / "__init__.py", *root.joinpath(*inner).rglob("*")}):
            place = top / file.relative_to(root)
            if file.is_file() and not any(part.startswith((".", "__pycache__")) for part in place.parts):
                yield file, place


@jsii.implements(ILocalBundling)
class _Builder:
    def __init__(self, bundle: Bundle, python_version: str) -> None:
        self._bundle = bundle
        self._python_version = python_version
        self._compiler = find_python(python_version)

    def fingerprint(self) -> str:
        digest = hashlib.sha256(repr((self._bundle, self._python_version, bool(self._compiler))).encode())
        inputs = [(Path(__file__), Path("recipe")), *self._bundle.sources()]
        if self._bundle.requirements:
            inputs.append((REQUIREMENTS / self._bundle.requirements, Path("requirements")))
        for file, place in inputs:
            digest.update(place.as_posix().encode() + hashlib.sha256(file.read_bytes()).digest())
        return digest.hexdigest()

    def try_bundle(self, output_dir: str, *_: Any, **__: Any) -> bool:
        target = Path(output_dir, "python" if self._bundle.is_layer else "")
        if self._bundle.requirements:
            self._install(REQUIREMENTS / self._bundle.requirements, target)
        for file, place in self._bundle.sources():
            (target / place).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, target / place)
        if self._compiler:
            # Lambda's disk is read-only, and a zip's file times would make ordinary .pyc files stale.
            mounted_at = "/opt/python" if self._bundle.is_layer else "/var/task"
            options = ["-q", "--invalidation-mode", "unchecked-hash", "-d", mounted_at]
            _run(self._compiler, "-I", "-m", "compileall", *options, str(target))
        _open_to_all(Path(output_dir))
        return True

    def _install(self, requirements: Path, target: Path) -> None:
        _run(
            *(sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-compile"),
            *("--only-binary=:all:", "--implementation=cp", f"--python-version={self._python_version}"),
            *(f"--platform={platform}" for platform in _PLATFORMS),
            *("--requirement", str(requirements), "--target", str(target)),
        )
        # Scripts name the Python that installed them, and RECORD files list the scripts.
        shutil.rmtree(target / "bin", ignore_errors=True)
        for record in target.glob("*.dist-info/RECORD"):
            record.unlink()


def _open_to_all(folder: Path) -> None:
    """The CDK zips files with their modes, and Lambda reads them as another user, whatever our umask."""
    for path in (folder, *folder.rglob("*")):
        path.chmod(0o755 if path.is_dir() or path.stat().st_mode & 0o100 else 0o644)


def _run(*command: str) -> None:
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"Building a bundle failed:\n{done.stdout}{done.stderr}")
