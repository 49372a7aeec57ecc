"""The switch that the target's probes call, and what it sees in a round."""

from __future__ import annotations

import builtins
import os
import signal
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

from . import forks
from .anything import Anything
from .channel import CANARY, LOAD_PROBE, Request
from .guard import Guard
from .imports import is_own, is_within


class Stopped(BaseException):
    """Ends a test that a mutant made endless. It is no `Exception`, so that few handlers catch it."""


class Canary(BaseException):
    """What every probe raises under the canary."""


class Tally:
    """What ran in one test, or outside all of them."""

    def __init__(self) -> None:
        # A dictionary keeps the order.
        self.probes: dict[int, None] = {}
        self.lines: set[tuple[str, int, str]] = set()


def trace_of(tallies: Iterable[Tally]) -> dict[str, list[tuple[int, int, str]]]:
    trace: dict[str, list[tuple[int, int, str]]] = {}
    for path, line, name in sorted(set().union(*(tally.lines for tally in tallies))):
        trace.setdefault(path, []).append((line, line + 1, name))
    return trace


class Recorder:
    def __init__(self, request: Request) -> None:
        self.guard = Guard(request)
        self.outside = self._tally = Tally()
        self.steps = 0
        self.is_late = False
        # What is open once pytest has begun to capture output. Until then, and once tests run, there is no checkpoint.
        self.usual_files: set[tuple[int, int]] | None = None
        self._loading: object = None
        self._adopt(request)
        vars(builtins).update(__gw__=self._hit, __gw_anything__=Anything())

    def _adopt(self, request: Request) -> None:
        self.request = self.guard.request = request
        self._mutant = request.get("mutant")
        self.most_steps = request["limits"]["steps"] if "limits" in request else sys.maxsize

    def _hit(self, probe: int) -> bool:
        if probe == LOAD_PROBE:
            self.checkpoint()
            self._loading = sys._getframe(1).f_globals.get("__spec__")
        if self._mutant == CANARY:
            raise Canary("Groundwork's canary: this run must fail")
        self.steps += 1
        # It raises at every probe from here on, so a loop that catches everything still ends.
        if self.steps > self.most_steps:
            raise Stopped("Groundwork stopped an endless loop")
        self._tally.probes[probe] = None
        if self._loading:
            # The first test to import the target runs its top level for all the others.
            if getattr(self._loading, "_initializing", False):
                self.outside.probes[probe] = None
            else:
                self._loading = None
        return probe == self._mutant

    def checkpoint(self) -> None:
        """Lets later rounds start from here. Up to a mutant's first probe, a round with it is like any other."""

        def suits(request: Request) -> bool:
            mutant = request.get("mutant")
            return mutant not in self.outside.probes and not (mutant == CANARY and self.outside.probes)

        if self.usual_files is None or not forks.may_share(self.request) or not suits(self.request):
            return
        if not (self.guard.has_had_effects() or forks.open_files() - self.usual_files or forks.has_threads()):
            self._adopt(forks.checkpoint(self.request, suits))

    @contextmanager
    def counting_towards(self, tally: Tally) -> Iterator[Tally]:
        before, self._tally = self._tally, tally
        try:
            yield tally
        finally:
            self._tally = before

    @contextmanager
    def within_limits(self) -> Iterator[None]:
        """Gives one test its steps and its time. Where there is no alarm, the helper ends a process that hangs."""

        def give_up(_signal: int, _frame: FrameType | None) -> None:
            self.is_late = True
            raise Stopped("Groundwork stopped a test that took too long")

        self.steps = 0
        if "limits" not in self.request or not hasattr(signal, "setitimer"):
            yield
            return
        signal.signal(signal.SIGALRM, give_up)
        signal.setitimer(signal.ITIMER_REAL, self.request["limits"]["testMs"] / 1000, 0.5)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)

    def start_tracing(self) -> None:
        """Notes each line of the repository that runs."""
        root = self.request["root"]
        paths: dict[str, str] = {}

        def on_line(frame: FrameType, event: str, _value: object) -> Any:
            if event == "line":
                self._tally.lines.add((paths[frame.f_code.co_filename], frame.f_lineno, frame.f_code.co_name))
            return on_line

        def on_call(frame: FrameType, _event: str, _value: object) -> Any:
            file = frame.f_code.co_filename
            if file not in paths:
                is_traced = is_within(root, file) and is_own(self.request, file)
                paths[file] = file[len(root) + 1 :].replace(os.sep, "/") if is_traced else ""
            return on_line if paths[file] else None

        threading.settrace(on_call)
        sys.settrace(on_call)
