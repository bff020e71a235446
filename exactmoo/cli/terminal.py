"""Results go to standard output; progress, warnings and errors to standard error."""

import json
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from exactmoo import clock
from exactmoo.cli.outcome import Outcome
from exactmoo.report.content.words import printable

_QUIET_SECONDS = 1.0
_REFRESH_SECONDS = 0.2
_ERASE = "\r\x1b[K"


def deliver(outcome: Outcome, as_json: bool, prefix: str = "") -> None:
    """Print an outcome. JSON takes one line, and holds any error."""
    erase = _ERASE if sys.stderr.isatty() else ""
    print(erase, end="", file=sys.stderr, flush=True)
    for message in outcome.warnings:
        print(f"exactmoo: warning: {printable(message)}", file=sys.stderr)
    if as_json and outcome.data:
        failure = {"error": "; ".join(outcome.errors)} if outcome.errors else {}
        print(json.dumps(outcome.data | failure), flush=True)
    elif outcome.text:
        print(outcome.text.removesuffix("\n"), flush=True)
    for message in outcome.errors:
        place = "" if message.startswith(prefix.removesuffix(" ")) else prefix
        print(f"exactmoo: error: {printable(place + message)}", file=sys.stderr)


@contextmanager
def progress_line() -> Iterator[None]:
    """On a terminal, show how far a long run is, on one line that `deliver` erases."""
    started = time.monotonic()
    due = started + _QUIET_SECONDS

    def show(message: str, lasting: bool) -> None:
        nonlocal due
        if (now := time.monotonic()) >= due:
            due = now + _REFRESH_SECONDS
            line = f"{now - started:.0f} s  {message}"[: shutil.get_terminal_size().columns - 1]
            print(_ERASE + line, end="", file=sys.stderr, flush=True)

    with clock.listening(show if sys.stderr.isatty() else None):
        yield
