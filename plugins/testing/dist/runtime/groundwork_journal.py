"""A pytest plugin that writes down each result as it comes, and can run chosen tests in a chosen order."""

from __future__ import annotations

import json
import os
import time
from pathlib import Path
from typing import Any

import pytest

# Taken out of the environment, so that xdist's workers and a pytest that a test starts write nothing.
_FOLDER = os.environ.pop("GROUNDWORK_JOURNAL", "")
# A test may replace these.
_now, _dumps = time.time, json.dumps


class Journal:
    def __init__(self, config: pytest.Config, chosen: list[str] | None) -> None:
        self.root = config.rootpath
        self.chosen = chosen
        self.file = Path(_FOLDER, "journal.jsonl").open("a", encoding="utf-8", buffering=1)  # noqa: SIM115

    def write(self, node: str, status: str, message: str = "", details: str = "") -> None:
        path = str(self.root / node.split("::")[0])
        entry = {"id": node, "path": path, "status": status, "message": message, "details": details, "at": _now()}
        self.file.write(_dumps(entry) + "\n")

    def write_failure(self, report: Any) -> None:
        crash = getattr(report.longrepr, "reprcrash", None)
        message = crash.message if crash else getattr(report.longrepr, "errorstring", "")
        phase = f"Error at {report.when}\n" if report.when in ("setup", "teardown") else ""
        self.write(report.nodeid, "failed", message, phase + report.longreprtext)

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if report.failed:
            self.write_failure(report)
        elif report.skipped:
            self.write(report.nodeid, "skipped")

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self.write(nodeid, "started")

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.failed:
            self.write_failure(report)
        elif report.skipped or hasattr(report, "wasxfail"):
            self.write(report.nodeid, "skipped")
        elif report.when == "teardown":
            self.write(report.nodeid, "passed")

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> Any:
        yield
        if self.chosen is not None:
            found = {item.nodeid: item for item in items}
            items[:] = [found[node] for node in self.chosen if node in found]

    def pytest_unconfigure(self) -> None:
        self.file.close()


def _selection() -> Any:
    path = Path(_FOLDER, "selection.json")
    return json.loads(path.read_text(encoding="utf-8")) if _FOLDER and path.exists() else None


@pytest.hookimpl(hookwrapper=True, tryfirst=True)
def pytest_cmdline_main(config: pytest.Config) -> Any:
    if _selection() and hasattr(config.option, "numprocesses"):
        vars(config.option).update(numprocesses=0, dist="no", tx=[])
    yield


def pytest_configure(config: pytest.Config) -> None:
    selection = _selection()
    if selection:
        config.args = selection["files"]
    if _FOLDER:
        config.pluginmanager.register(Journal(config, selection and selection["tests"]))
