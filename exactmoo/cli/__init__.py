"""The `exactmoo` command. Nothing slow is imported until Ctrl-C is in hand."""

from __future__ import annotations

import gc

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

__all__ = ["main"]

_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    try:
        from exactmoo.cli.interrupts import held
        from exactmoo.model.collector import collector_paused

        with held(), collector_paused():
            from exactmoo.cli.process import run

        return run(arguments)
    except KeyboardInterrupt:
        return _INTERRUPTED
    finally:
        if arguments is None:
            # The process is ending, and need not search all that it leaves behind for cycles.
            gc.freeze()
