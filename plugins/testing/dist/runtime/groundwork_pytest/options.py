"""The repository's settings stay, but for those that would blur whose result is whose, or write a report."""

from __future__ import annotations

import os
from argparse import Namespace

import pytest

from .channel import PYTEST_CACHE

# They are overridden rather than their plugins blocked, because `addopts` may still name them.
_OVERRIDES: dict[str, object] = {
    "numprocesses": 0,
    "dist": "no",
    "distload": False,
    "tx": [],
    "looponfail": False,
    "forked": False,
    "cov_source": [],
    "randomly_reorganize": False,
    "testmon": False,
    "lf": False,
    "failedfirst": False,
    "newfirst": False,
    "stepwise": False,
    "usepdb": False,
    "basetemp": None,
    "xmlpath": None,
    "htmlpath": None,
    "json_report": False,
    "allure_report_dir": None,
    "log_file": os.devnull,
}
# These also obey markers, so no option switches them off.
_UNWANTED_PLUGINS = ["rerunfailures", "flaky", "pytest-retry", "random_order", "reverse", "sugar"]


def arguments_for(file: str) -> list[str]:
    return [
        file,
        # Formatting a traceback takes longer than most tests do.
        *("--tb=no", "--no-header", "--no-summary", "--capture=fd", "--color=no"),
        f"--override-ini=cache_dir={PYTEST_CACHE}",
        # The driver has loaded the plugins already.
        "-Wignore::pytest.PytestAssertRewriteWarning",
    ]


def override(options: Namespace) -> None:
    vars(options).update({name: value for name, value in _OVERRIDES.items() if hasattr(options, name)})


def drop_plugins(config: pytest.Config, names: list[str] = _UNWANTED_PLUGINS) -> None:
    for name in filter(config.pluginmanager.has_plugin, names):
        config.pluginmanager.unregister(name=name)


def keep_markers(config: pytest.Config) -> None:
    for marker in ("flaky", "random_order"):
        config.addinivalue_line("markers", f"{marker}: has no effect here")
