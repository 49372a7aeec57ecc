"""The tests of a file as the helper knows them: their keys, their names and their order."""

from __future__ import annotations

import inspect
from collections import Counter
from itertools import groupby
from typing import NamedTuple

import pytest

from .channel import Request


class Case(NamedTuple):
    item: pytest.Item
    key: str
    # Its classes' names and its own.
    path: list[str]
    line: int
    # Each subtest is reported in its place.
    has_subtests: bool

    def is_among(self, keys: list[str]) -> bool:
        return self.key in keys or (self.has_subtests and any(key.startswith(f"{self.key}/") for key in keys))

    def listing(self, labels: list[str]) -> list[dict[str, object]]:
        rows = [(f"{self.key}/{at}", f"{self.path[-1]} {label}") for at, label in enumerate(labels)]
        return [
            {"key": key, "path": [*self.path[:-1], name], "line": self.line, "column": 1}
            for key, name in rows or [(self.key, self.path[-1])]
        ]


def cases_of(items: list[pytest.Item]) -> list[Case]:
    """In the order of the file. A row's key has its number rather than its id, which a mutant can change."""
    rows: Counter[str] = Counter()
    cases = []
    for item in items:
        classes = [node.name for node in item.listchain() if isinstance(node, pytest.Class)]
        name = "::".join([*classes, getattr(item, "originalname", item.name)])
        rows[name] += 1
        function = getattr(item, "function", None)
        code = getattr(inspect.unwrap(function), "__code__", None) if function else None
        line = code.co_firstlineno if code and code.co_filename == str(item.path) else 0
        has_subtests = bool(code and "subTest" in code.co_names) or "subtests" in getattr(item, "fixturenames", [])
        may_fail = item.get_closest_marker("xfail") or getattr(function, "__unittest_expecting_failure__", False)
        cases.append(Case(item, f"{name}#{rows[name]}", [*classes, item.name], line, has_subtests and not may_fail))
    # unittest takes the methods of a class by their names.
    classes_in_turn = groupby(cases, lambda case: case.path[:-1])
    return [case for _, own in classes_in_turn for case in sorted(own, key=lambda case: case.line)]


def arrange(cases: list[Case], request: Request, depth: int = 0) -> list[Case]:
    """In the round's order, as `worker/arrange.ts` gives it. The tests of a class stay together."""
    order = request.get("order")
    if order is None:
        return cases
    siblings: dict[str, list[Case]] = {}
    for case in cases:
        siblings.setdefault(case.path[depth] if depth + 1 < len(case.path) else case.key, []).append(case)
    left = [group if len(group) == 1 else arrange(group, request, depth + 1) for group in siblings.values()]
    arranged = []
    while left:
        if isinstance(order, int):
            order = order * 48_271 % 2_147_483_647
        arranged += left.pop(order % len(left) if isinstance(order, int) else -1)
    return arranged
