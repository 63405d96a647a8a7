"""Runs `tsc --checkJs` on the scripts that `biome.json` does not exempt.

`tsc` checks every file that a checked one imports. So it runs on a copy, in which each exempt script is a
declaration that gives its exports the type `any`.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
EXEMPT = [
    entry.removeprefix("!")
    for entry in json.loads((ROOT / "biome.json").read_text())["files"]["includes"]
    if entry.startswith("!")
]

_EXPORT = re.compile(r"^export (?:const|class|(?:async )?function\*?) (\w+)", re.MULTILINE)


def copy_sources(folder):
    settings = json.loads((ROOT / "tsconfig.json").read_text())
    sources = [path for top in settings["include"] for path in (ROOT / top).rglob("*.[jt]s")]
    for source in [*sources, ROOT / "tsconfig.json", ROOT / ".build/openapi.d.ts"]:
        name = source.relative_to(ROOT)
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        if name.as_posix() in EXEMPT:
            (folder / name).with_suffix(".d.ts").write_text(declaration_of(source.read_text()))
        else:
            shutil.copy(source, folder / name)


def declaration_of(script):
    return "".join(f"export const {name}: any;\n" for name in _EXPORT.findall(script)) or "export {};\n"


def main():
    with tempfile.TemporaryDirectory(dir=ROOT / ".build") as folder:
        copy_sources(Path(folder))
        return subprocess.run([ROOT / "node_modules/.bin/tsc", "--checkJs"], cwd=folder).returncode


if __name__ == "__main__":
    sys.exit(main())
