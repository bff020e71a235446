"""Keeps Python's garbage collector out of the way while a large model is built or solved."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Models and factorisations have no cycles, and to search their many tuples takes long."""
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()
