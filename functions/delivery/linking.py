"""Joins a page's ES modules into one script, so that it costs one request and needs no build step.

Each module becomes a function that returns its exports. Any form but these is refused:

    import { a, b as c } from "./x.js";    import * as x from "./x.js";    import "./x.js";
    export const a    export function a    export async function a    export class A
"""

import posixpath
import re
from collections.abc import Mapping

_IMPORT = re.compile(r'^import (?:(?:\{([^}]*)\}|\* as (\w+)) from )?"(\.[^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:const|class|(?:async )?function\*?) (\w+))", re.MULTILINE)
# Only comments that have their lines to themselves, as telling any other from a string would take a parser.
_COMMENT = re.compile(r"^ *(?://.*|/\*\*(?:(?!\*/)[\s\S])*\*/)\n", re.MULTILINE)
_OTHER_FORM = re.compile(r"^(?:import|export)\b.*", re.MULTILINE)


class Unlinkable(Exception):
    pass


def link(entry: str, sources: Mapping[str, str]) -> str:
    """The module at `entry`, after all that it imports, in the order in which a browser would run them."""
    linked: dict[str, str] = {}

    def add(path: str, importers: tuple[str, ...]) -> None:
        trail = " imports ".join((*importers, path))
        if path in importers:
            raise Unlinkable(f"A cycle: {trail}")
        if path not in sources:
            raise Unlinkable(f"No such module: {trail}")
        if path not in linked:
            for statement in _IMPORT.finditer(sources[path]):
                add(_target(path, statement), (*importers, path))
            linked[path] = _wrapped(path, sources)

    add(entry, ())
    return "const $modules = {};\n" + "".join(linked.values())


def _wrapped(path: str, sources: Mapping[str, str]) -> str:
    def binding(statement: re.Match[str]) -> str:
        target, (names, namespace, _) = _target(path, statement), statement.groups()
        pairs = [name.split()[::2] for name in (names or "").split(",") if name.strip()]
        if missing := {pair[0] for pair in pairs} - set(_EXPORT.findall(sources[target])):
            raise Unlinkable(f"{path} imports {', '.join(sorted(missing))}, which {target} does not export")
        pattern = namespace or "{ " + ", ".join(": ".join(pair) for pair in pairs) + " }"
        return f'const {pattern} = $modules["{target}"];'

    body = _EXPORT.sub("", _IMPORT.sub(binding, _COMMENT.sub("", sources[path])))
    if other := _OTHER_FORM.search(body):
        raise Unlinkable(f"{path} has a form that can't be linked: {other[0]}")
    exports = ", ".join(_EXPORT.findall(sources[path]))
    return f'$modules["{path}"] = await (async () => {{\n{body}\nreturn {{ {exports} }};\n}})();\n'


def _target(importer: str, statement: re.Match[str]) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(importer), statement[3]))
