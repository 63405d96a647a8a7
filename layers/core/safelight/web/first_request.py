"""Does for a process's first request what `foundation.starting` does for its imports."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

_requests = count()


@contextmanager
def sparing_the_collector(*, is_small: bool) -> Iterator[None]:
    """It makes routers, clients and schemas, which all last. So would its garbage, hence `is_small`."""
    if next(_requests) or not (is_small and gc.isenabled()):
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
