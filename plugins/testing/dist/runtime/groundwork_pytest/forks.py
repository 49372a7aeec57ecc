"""Forking, and the checkpoints from which most rounds start."""

from __future__ import annotations

import gc
import os
import random
import sys
import threading
import warnings
from collections.abc import Callable
from os import _exit, fstat, listdir, stat

from . import channel
from .channel import Request

# Apple's frameworks abort in a forked process, and there is no telling which package has loaded them.
CAN_FORK = sys.platform == "linux"


def _describe_exit(code: int) -> str:
    return f"Python was ended by signal {-code}" if code < 0 else f"Python ended early, with exit code {code}"


def left_by(code: int) -> Request | None:
    """Answers for a process that died. In a clean round its test has crashed, and the rest are still to run."""
    request = channel.unanswered()
    if request is None:
        return None
    progress = channel.progress_of(request)
    running = [key for key in progress["started"] if key not in progress["finished"]]
    if "limits" in request or not running:
        channel.end(request, state="died", error=_describe_exit(code))
        return None
    channel.send(request, "result", key=running[-1], outcome={"status": "crash", "message": _describe_exit(code)})
    return request


def fork_and_wait() -> int | None:
    """None in the child. The parent gets the child's exit code."""
    # The child's collector would otherwise copy every page of the parent's objects.
    gc.freeze()
    child = os.fork()
    return None if child == 0 else os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def has_threads() -> bool:
    """Whether threads are running that a fork would lack."""
    if threading.active_count() > 1:
        return True
    if len(listdir("/proc/self/task")) > 1:
        # Some libraries, such as NumPy's, park their threads for a fork and start them again on demand.
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if fork_and_wait() is None:
                _exit(0)
    return len(listdir("/proc/self/task")) > 1


def open_files() -> set[tuple[int, int]]:
    """Files, sockets and pipes that are open. Forks would share their positions."""
    found = set()
    for descriptor in listdir("/proc/self/fd"):
        try:
            status = fstat(int(descriptor))
        except OSError:
            continue
        found.add((status.st_dev, status.st_ino))
    null = stat(os.devnull)
    return found - {(null.st_dev, null.st_ino)}


def is_repeat(request: Request) -> bool:
    """A plain run of the whole file. These look for results that depend on chance, so each loads everything itself."""
    return not {"limits", "only", "order"} & request.keys()


def may_share(request: Request) -> bool:
    return CAN_FORK and not request.get("fresh") and not is_repeat(request)


def _identity(request: Request) -> object:
    files = [stat(os.path.join(request["root"], path)) for path in (request["file"], request["target"])]
    return request["file"], [(each.st_ino, each.st_size, each.st_mtime_ns) for each in files]


def checkpoint(request: Request, suits: Callable[[Request], bool]) -> Request:
    """
    Returns once for each round that can start from here, in a fork, beginning with the round in hand.

    This process stays behind to make the forks. It ends at the first request that does not suit it, which leaves that
    request to the checkpoint before it, or to the driver.
    """
    chance = random.getstate()
    try:
        identity = _identity(request)
        while (code := fork_and_wait()) is not None:
            if left := left_by(code):
                request = left
                continue
            request = channel.wait_for_request()
            if not (may_share(request) and _identity(request) == identity and suits(request)):
                _exit(0)
            channel.take(request)
    except OSError:
        _exit(1)
    # A fork reseeds, and the tests may have chosen a seed as they loaded.
    random.setstate(chance)
    return request
