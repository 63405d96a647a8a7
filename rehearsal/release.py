"""The releases, taken from this repository's history."""

import shutil
import subprocess
import tomllib

import pytest

from rehearsal.ministack import ROOT, WORK

FIRST, LATEST = "9bb6234", "8b52d7f"


def unpack(commit):
    """A folder that, on PYTHONPATH, puts the release's packages in the place of ours."""
    if subprocess.run(["git", "cat-file", "-e", commit], cwd=ROOT, capture_output=True).returncode:
        pytest.skip(f"This checkout's history does not reach {commit}. Run `git fetch --unshallow`")
    home = WORK / commit
    shutil.rmtree(home, ignore_errors=True)
    home.mkdir(parents=True)
    project = tomllib.loads(_git("show", f"{commit}:pyproject.toml").decode())
    for package, folder in project["tool"]["setuptools"]["package-dir"].items():
        archive = _git("archive", f"--prefix={package}/", f"{commit}:{folder}")
        subprocess.run(["tar", "-x"], input=archive, cwd=home, check=True)
    return home


def _git(*arguments):
    return subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True, check=True).stdout
