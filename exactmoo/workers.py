"""Worker processes that can be stopped at once, and whose death costs only the job in hand.

The standard process pool offers neither, and it imports the user's main script again.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any, TypeVar

from exactmoo.clock import POLL_SECONDS, held, limit, tick
from exactmoo.errors import WorkerError

Result = TypeVar("Result")

_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from exactmoo.workers import serve; serve()"
)


class Workers(ThreadPoolExecutor):
    """An executor in which each thread hands its jobs to a process of its own."""

    def __init__(self, count: int = 1) -> None:
        super().__init__(count)
        self._own = threading.local()
        self._lock = threading.Lock()
        self._children: list[subprocess.Popen[bytes]] = []
        self._closed = False

    def submit(self, fn: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        """Call a picklable function in a worker process."""
        return super().submit(self._call, (fn, args, kwargs))

    def abandon(self) -> None:
        """Stop the jobs in hand. Later ones get new processes."""
        for child in self._children:
            child.kill()

    def __exit__(self, *_: object) -> None:
        """Stop all work, finished or not."""
        with self._lock:
            self._closed = True
        self.abandon()
        self.shutdown(cancel_futures=True)
        for child in self._children:
            with suppress(OSError):
                child.communicate()

    def _call(self, job: object) -> Any:
        message = pickle.dumps(job)
        child: Any = getattr(self._own, "child", None)
        if child is None or child.poll() is not None:
            child = self._own.child = self._spawn()
            message = pickle.dumps(sys.path) + message
        try:
            child.stdin.write(message)
            child.stdin.flush()
            succeeded, answer = pickle.load(child.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            child.kill()
            raise WorkerError(f"a worker process died with status {child.wait()}") from None
        if not succeeded:
            raise answer
        return answer

    def _spawn(self) -> "subprocess.Popen[bytes]":
        with self._lock:
            if self._closed:
                raise WorkerError("the workers were stopped")
            # In a session of its own, a worker leaves Ctrl-C to its parent.
            pipe, command = subprocess.PIPE, [sys.executable, "-P", "-c", _START]
            child = subprocess.Popen(command, stdin=pipe, stdout=pipe, start_new_session=True)
            self._children.append(child)
            return child


def serve() -> None:
    """Answer jobs from standard input until it closes."""
    answers = os.fdopen(os.dup(1), "wb")
    # Whatever a job prints, from Python or from C, must not mix with the answers.
    os.dup2(2, 1)
    # pycddlib passes long integers through text.
    sys.set_int_max_str_digits(0)
    threading.Thread(target=_end_with_parent, args=(os.getppid(),), daemon=True).start()
    with suppress(EOFError, BrokenPipeError):
        while True:
            function, args, kwargs = pickle.load(sys.stdin.buffer)
            try:
                answer = pickle.dumps((True, function(*args, **kwargs)))
            except Exception as error:
                answer = pickle.dumps((False, error))
            answers.write(answer)
            answers.flush()


def _end_with_parent(parent: int) -> None:
    while os.getppid() == parent:
        threading.Event().wait(1)
    os._exit(1)


def finished(future: Future[Result]) -> Future[Result]:
    """Wait until a future is done, while the time limit and Ctrl-C stay in force."""
    while not future.done():
        tick()
        wait([future], POLL_SECONDS)
    return future


def aside(function: Callable[..., Result], *arguments: Any) -> Result:
    """Call a function that cannot be interrupted in a process, which the computation shares."""
    with limit(None):
        worker = held(Workers)
        future = worker.submit(function, *arguments)
        try:
            return finished(future).result()
        finally:
            while not future.done():
                worker.abandon()
                wait([future], POLL_SECONDS)
