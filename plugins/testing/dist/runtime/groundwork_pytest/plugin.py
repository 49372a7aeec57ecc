"""Runs one round under pytest."""

from __future__ import annotations

import atexit
import io
import os
import sys
from collections.abc import Generator
from contextlib import nullcontext, redirect_stderr
from os import _exit, getpid
from time import perf_counter
from typing import Any, NoReturn

import pytest

from . import channel, forks, options, packages
from .cases import Case, arrange, cases_of
from .channel import Outcome
from .failure import describe, outcome_of
from .recorder import Recorder, Tally, trace_of
from .results import Results, Run
from .subtests import Subtests

# The older style of wrapper, which every version of pluggy has.
Wrapper = Generator[None, Any, None]


def _settings() -> dict[str, str]:
    return {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}


class Plugin:
    def __init__(self, recorder: Recorder) -> None:
        self.ending: dict[str, object] | None = None
        self.process = 0
        self._recorder = recorder
        self._first_settings = _settings()
        self._collected: list[pytest.Item] = []
        self._outcomes: list[Outcome] = []
        self._subtests: Subtests | None = None

    @pytest.hookimpl(hookwrapper=True, trylast=True)
    def pytest_load_initial_conftests(self, early_config: pytest.Config) -> Wrapper:
        options.override(early_config.known_args_namespace)
        options.drop_plugins(early_config)
        self._recorder.usual_files = forks.open_files() if forks.CAN_FORK else None
        result = yield
        if cause := result.excinfo and result.excinfo[1].__cause__:
            self.ending = {"state": "broken", "error": f"a conftest.py failed: {describe(cause)}"}

    @pytest.hookimpl(hookwrapper=True)
    def pytest_cmdline_main(self, config: pytest.Config) -> Wrapper:
        options.override(config.option)
        options.keep_markers(config)
        yield

    def pytest_itemcollected(self, item: pytest.Item) -> None:
        self._collected.append(item)

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if report.skipped and isinstance(report.longrepr, tuple):
            self.ending = {"state": "excluded", "error": f"it skips itself ({report.longrepr[2]})"}

    def pytest_exception_interact(self, node: object, call: pytest.CallInfo[object]) -> None:
        if isinstance(node, pytest.Collector) and call.excinfo:
            error = call.excinfo.value
            cause = error.__cause__ if isinstance(error, node.CollectError) else None
            self.ending = {"state": "broken", "error": describe(cause or error)}

    @pytest.hookimpl(hookwrapper=True)
    def pytest_fixture_setup(self, fixturedef: Any) -> Wrapper:
        """What one test sets up for a class or a module, all of their tests depend on."""
        is_shared = fixturedef.scope != "function"
        with self._recorder.counting_towards(self._recorder.outside) if is_shared else nullcontext():
            yield

    @pytest.hookimpl(hookwrapper=True)
    def pytest_runtest_call(self, item: pytest.Item) -> Wrapper:
        with self._subtests.standing_in(item) if self._subtests else nullcontext():
            yield

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_runtest_makereport(self, call: pytest.CallInfo[None]) -> Wrapper:
        report = (yield).get_result()
        if report.skipped:
            self._outcomes.append({"status": "skipped"})
        elif report.failed and call.excinfo:
            self._outcomes.append(outcome_of(call.excinfo.value, self._recorder.request))
        elif report.failed:
            # It passed against a strict `xfail`, or a plugin has collected its failed checks.
            self._outcomes.append({"status": "assertion", "message": report.longreprtext[:600]})

    def _note_packages(self) -> None:
        """A package that was loaded after a variable was set may have read it, so the driver must not load that one."""
        earlier = self._recorder.guard.modules_before_setenv
        is_changed = earlier is not None and _settings() != self._first_settings
        packages.note(self._recorder.request, earlier if earlier and is_changed else list(sys.modules))

    def _run(self, case: Case, following: Case | None, results: Results) -> list[str]:
        self._outcomes = []
        self._subtests = Subtests(self._recorder) if case.has_subtests else None
        results.start(case)
        began = perf_counter()
        with self._recorder.counting_towards(Tally()) as tally, self._recorder.within_limits():
            case.item.config.hook.pytest_runtest_protocol(item=case.item, nextitem=following and following.item)
        if getpid() != self.process:
            _exit(0)
        run = Run(self._outcomes, tally, self._subtests.rows if self._subtests else [])
        return results.finish(case, run, round((perf_counter() - began) * 1000))

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        if self.ending:
            return True
        recorder = self._recorder
        if "limits" not in recorder.request:
            self._note_packages()
        options.drop_plugins(session.config, ["lfplugin", "nfplugin"])
        cases = {case.item: case for case in cases_of(self._collected)}
        recorder.checkpoint()
        recorder.usual_files = None
        self.process = getpid()

        request, steps = recorder.request, recorder.steps
        results = Results(recorder, list(cases.values()))
        selected = {item: cases[item] for item in session.items if item in cases}
        for item, case in cases.items():
            if item not in selected and results.is_due(case):
                results.finish(case, Run([{"status": "skipped"}], Tally(), []), 0)
        left = [case for case in arrange(list(selected.values()), request) if results.is_due(case)]
        if "trace" in request:
            recorder.start_tracing()
        while left:
            results.list_known(left)
            statuses = self._run(left.pop(0), left[0] if left else None, results)
            # After one test has waited out its time, the others would only wait too.
            if recorder.is_late or (request.get("bail") and "assertion" in statuses):
                break
        results.list_known([])
        recorder.steps = 0
        self.ending = {"state": "finished", "steps": steps, "trace": trace_of(results.untraced)}
        return True


def run(recorder: Recorder) -> NoReturn:
    plugin = Plugin(recorder)
    sys.argv[1:] = options.arguments_for(os.path.join(recorder.request["root"], recorder.request["file"]))
    with redirect_stderr(io.StringIO()) as said:
        try:
            pytest.main(sys.argv[1:], [plugin])
            atexit._run_exitfuncs()
        except BaseException as error:
            said.write(describe(error))
    if plugin.process and not plugin.ending:
        # A test has stopped pytest itself. The parent answers as for any other that ends its process.
        _exit(1)
    ending = plugin.ending or {"state": "broken", "error": said.getvalue().strip()[-600:] or "pytest did not start"}
    channel.end(recorder.request, probes=list(recorder.outside.probes), **ending, **recorder.guard.release())
    _exit(0)
