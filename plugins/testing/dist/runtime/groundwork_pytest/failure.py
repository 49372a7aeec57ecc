"""Tells a failed assertion from a crash and from a timeout."""

from __future__ import annotations

import os
import re
from traceback import format_exception_only, walk_tb
from unittest import SkipTest

import pytest

from .channel import Outcome, Request
from .imports import is_own, is_within
from .recorder import Stopped

_TEST_CODE = re.compile(r"(^|[/_])(conftest|tests?|testing|test_?(utils?|helpers?))([/_]|\.py$)")
_CHECKS = re.compile(r"_*(assert|expect|verify)")
# pytest-qt and doctest report a check that failed with errors of their own.
_CHECKING_MODULES = ("pytestqt", "doctest", "_pytest.doctest")


def describe(error: BaseException) -> str:
    text = "".join(format_exception_only(type(error), error))
    return re.sub(r"\x1b\[[0-9;]*m|^(AssertionError|Failed): ", "", text).strip()[:600]


def _origin(error: BaseException, request: Request) -> tuple[str, str]:
    """The repository's file and function that were running last. Both are empty where none was."""
    root = request["root"]
    codes = [frame.f_code for frame, _ in walk_tb(error.__traceback__)]
    own = [code for code in codes if is_within(root, code.co_filename) and is_own(request, code.co_filename)]
    return (own[-1].co_filename[len(root) + 1 :].replace(os.sep, "/"), own[-1].co_name) if own else ("", "")


def _comes_from_tests(error: BaseException, request: Request) -> bool:
    """The source's own `assert`, or that of a package which it calls, is the source crashing."""
    path, function = _origin(error, request)
    if not path:
        return True
    if path == request["target"]:
        return False
    return path == request["file"] or bool(_TEST_CODE.search(path) or _CHECKS.match(function))


def _status_of(error: BaseException, request: Request) -> str:
    if isinstance(error, (pytest.skip.Exception, pytest.xfail.Exception, SkipTest)):
        return "skipped"
    if isinstance(error, Stopped):
        return "timeout"
    if isinstance(error, pytest.fail.Exception):
        if re.match(r"Timeout \(?>", str(error)):
            return "timeout"
        return "crash" if "Exceptions caught in Qt event loop" in str(error) else "assertion"
    if type(error).__name__.endswith("ExceptionGroup"):
        inner = {_status_of(each, request) for each in getattr(error, "exceptions", [])}
        return next((status for status in ("assertion", "timeout") if status in inner), "crash")
    is_check = isinstance(error, AssertionError) or type(error).__module__.startswith(_CHECKING_MODULES)
    return "assertion" if is_check and _comes_from_tests(error, request) else "crash"


def outcome_of(error: BaseException, request: Request) -> Outcome:
    outcome: Outcome = {"status": _status_of(error, request), "message": describe(error)}
    if outcome["status"] == "crash" and (path := _origin(error, request)[0]):
        outcome["thrownIn"] = path
    return outcome


def worst(outcomes: list[Outcome]) -> Outcome:
    """What a test comes to, given what went wrong in its set-up, its body and its clean-up."""
    ranks = ["assertion", "timeout", "crash", "skipped", "passed"]
    return min([*outcomes, Outcome(status="passed")], key=lambda outcome: ranks.index(outcome["status"]))
