"""Ctrl-C at moments when it cannot be raised safely."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def held() -> Iterator[None]:
    """Keep Ctrl-C back until the block, which must be short, has ended.

    Raised inside an import, it can be swallowed by a callback or come out as another error.
    """
    pressed = []
    ours = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if ours:
        try:
            signal.signal(signal.SIGINT, lambda *_: pressed.append(True))
        except ValueError:  # Only the main thread has signals.
            ours = False
    try:
        yield
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)
    if pressed:
        raise KeyboardInterrupt
