"""Runs work in a child process that is stopped at a limit of time or memory, or when its job is cancelled.

Native code ignores signals and may abort when memory runs out, so only a process of its own can be stopped safely.
The work and its arguments are pickled: give a module-level function whose module is quick to import.
"""

import ctypes
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, suppress
from queue import Empty, SimpleQueue
from typing import IO, Any, Literal, TypeVar

ValueT = TypeVar("ValueT")
POLL_SECONDS = 0.05
STACK_BYTES = 255 * 2**20  # Native recursion goes as deep as its data. Windows allows under 256 MB.
PR_SET_PDEATHSIG = 1


class LimitReached(Exception):
    """`limit` says which."""

    def __init__(self, limit: Literal["seconds", "memory_mb"]) -> None:
        super().__init__(limit)
        self.limit = limit


def run_limited(
    work: Callable[..., ValueT], *arguments: Any, seconds: float, memory_mb: int, checkpoint: Callable[[], None]
) -> ValueT:
    """What `work(*arguments)` returns or raises, or `LimitReached`."""
    values: Generator[ValueT, None, None] = stream_limited(
        _once, work, *arguments, seconds=seconds, memory_mb=memory_mb, checkpoint=checkpoint
    )
    with closing(values):
        return next(values)


def stream_limited(
    work: Callable[..., Iterable[ValueT]],
    *arguments: Any,
    seconds: float,
    memory_mb: int,
    checkpoint: Callable[[], None],
) -> Generator[ValueT, None, None]:
    """What `work(*arguments)` yields, as it comes, so that values from before a `LimitReached` are kept.

    The child is gone, with its temporary files, once the generator ends or is closed.
    """
    deadline = time.monotonic() + seconds
    messages: SimpleQueue[tuple[str, Any]] = SimpleQueue()
    with tempfile.TemporaryDirectory(prefix="fmea-", ignore_cleanup_errors=True) as folder:
        # Not multiprocessing: a worker's daemon processes may not use it, and it would import the server again.
        child = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "TMPDIR": folder, "OPENBLAS_NUM_THREADS": "1"},
        )
        courier = threading.Thread(target=_exchange, args=(child, pickle.dumps((work, arguments)), messages))
        courier.daemon = True
        courier.start()
        try:
            yield from _watch(child, messages, deadline, memory_mb, checkpoint)
        finally:
            child.kill()
            child.wait()
            courier.join()
            for pipe in filter(None, (child.stdin, child.stdout)):
                with suppress(OSError):
                    pipe.close()


def _watch(
    child: subprocess.Popen[bytes],
    messages: SimpleQueue[tuple[str, Any]],
    deadline: float,
    memory_mb: int,
    checkpoint: Callable[[], None],
) -> Iterator[Any]:
    import psutil  # Here, so that the child starts sooner.

    pid = child.pid
    while True:
        checkpoint()
        if time.monotonic() > deadline:
            raise LimitReached("seconds")
        with suppress(psutil.NoSuchProcess):
            if psutil.Process(pid).memory_info().rss > memory_mb * 10**6:
                raise LimitReached("memory_mb")
        try:
            kind, value = messages.get(timeout=POLL_SECONDS)
        except Empty:
            continue
        if kind == "pid":  # On Windows, a virtual environment's Python only launches the real one.
            pid = value
        elif kind == "value":
            yield value
        elif kind == "done":
            return
        elif kind == "error":
            raise LimitReached("memory_mb") if isinstance(value, MemoryError) else value
        else:
            raise ChildProcessError(f"The calculation's process ended unexpectedly, with status {child.wait()}.")


def _exchange(child: subprocess.Popen[bytes], request: bytes, messages: SimpleQueue[tuple[str, Any]]) -> None:
    assert child.stdin and child.stdout
    try:
        child.stdin.write(request)
        child.stdin.flush()
        while True:
            messages.put(pickle.load(child.stdout))
    except (OSError, EOFError, pickle.UnpicklingError):
        messages.put(("lost", None))
    except Exception as error:
        messages.put(("error", error))


def _once(work: Callable[..., ValueT], *arguments: Any) -> Iterator[ValueT]:
    yield work(*arguments)


def _answer(request: Any, replies: IO[bytes]) -> None:
    def send(kind: str, value: Any = None) -> None:
        replies.write(pickle.dumps((kind, value)))
        replies.flush()

    try:
        send("pid", os.getpid())
        work, arguments = request
        for value in work(*arguments):
            send("value", value)
        send("done")
    except Exception as error:
        error.add_note(traceback.format_exc())
        send("error", error)
    except BaseException:  # A panic in native code.
        traceback.print_exc()
    finally:
        os._exit(0)


def _serve() -> None:
    """The child's life. Its input closes when the parent dies, however that happens."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to handle.
    if sys.platform == "linux":  # Works even while native code holds the interpreter's lock.
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # So that a stray print cannot corrupt a reply.
    threading.stack_size(STACK_BYTES)
    threading.Thread(target=_answer, args=(pickle.load(sys.stdin.buffer), replies), daemon=True).start()
    sys.stdin.buffer.read()
    os._exit(0)


if __name__ == "__main__":
    _serve()
