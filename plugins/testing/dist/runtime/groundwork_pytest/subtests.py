"""Gives each `subTest`, and each use of pytest's `subtests` fixture, a result of its own, under any pytest."""

from __future__ import annotations

import re
import unittest
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import pytest

from .channel import Outcome
from .failure import outcome_of
from .recorder import Recorder, Tally


class Row(NamedTuple):
    label: str
    outcomes: list[Outcome]
    tally: Tally


class Subtests:
    def __init__(self, recorder: Recorder) -> None:
        self.rows: list[Row] = []
        self._recorder = recorder
        self._is_inside = False

    @contextmanager
    def test(self, /, msg: object = None, **params: object) -> Iterator[None]:
        # A subtest within another is a part of it.
        if self._is_inside:
            yield
            return
        values = ", ".join(f"{name}={value!r}" for name, value in params.items())
        label = " ".join(filter(None, [f"[{msg}]" if msg is not None else "", values and f"({values})"]))
        row = Row(re.sub(r" at 0x\w+", "", label)[:200] or f"({len(self.rows) + 1})", [], Tally())
        self.rows.append(row)
        self._is_inside = True
        try:
            with self._recorder.counting_towards(row.tally):
                yield
        except (Exception, pytest.fail.Exception, pytest.skip.Exception) as error:
            row.outcomes.append(outcome_of(error, self._recorder.request))
        finally:
            self._is_inside = False

    @contextmanager
    def standing_in(self, item: pytest.Item) -> Iterator[None]:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(unittest.TestCase, "subTest", self.test)
            if isinstance(item, pytest.Function) and hasattr(item.funcargs.get("subtests"), "test"):
                patch.setitem(item.funcargs, "subtests", self)
            yield
