"""What a stack answers at one moment, to be held against what it answers later."""

import re

from tests.support.team import ok

_FILE = re.compile(r"(https?://[^/]+)?/(media|files)/.+|.+/Zip/.+/Download")
# A link to an original is signed again each hour.
_SIGNATURE = re.compile(r"(/files/\w+)/\d+/[\w-]+/")


def answers_to(questions):
    return {
        f"{path}, read by {reader}": ok(client.get(path))
        for reader, (client, paths) in questions.items()
        for path in paths
    }


def files_in(answers, public):
    links = {value for _, value in _leaves(answers) if isinstance(value, str) and _FILE.fullmatch(value)}
    return {link: public.download(link) for link in links}


def lost(before, after):
    """Each value that is gone or is another. A field that has been added is no loss."""
    now = dict(_leaves(after))
    return [
        f"{place}: {value!r} is now {now.get(place, 'absent')!r}"
        for place, value in _leaves(before)
        if place not in now or _unsigned(now[place]) != _unsigned(value)
    ]


def _leaves(value, place=""):
    if isinstance(value, dict):
        for name, each in value.items():
            yield from _leaves(each, f"{place} > {name}")
    elif place.endswith("> permissions") and isinstance(value, list):  # A set, which a release may add to.
        yield from _leaves(dict.fromkeys(value, True), place)
    elif isinstance(value, list):
        yield f"{place} > length", len(value)
        yield from _leaves(dict(enumerate(value)), place)
    else:
        yield place, value


def _unsigned(value):
    return _SIGNATURE.sub(r"\1/", value) if isinstance(value, str) else value
