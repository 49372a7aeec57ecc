"""Keeps one interpreter warm, with pytest and the tests' packages loaded, and forks it for each round."""

from __future__ import annotations

import ast
import os
import subprocess
import sys
from functools import cache
from typing import NoReturn

from . import bytecode, channel, forks, imports, packages
from .channel import Request
from .recorder import Recorder

_ONCE = "--once"


def _run_round(request: Request) -> NoReturn:
    recorder = Recorder(request)
    # Only now, because the target may be a module that pytest itself loads.
    from .plugin import run

    bytecode.cache_rewrites()
    # Fake clocks and file systems patch every module that they find.
    for name in [name for name in sys.modules if name.startswith(__package__)]:
        del sys.modules[name]
    run(recorder)


@cache
def _uses_sets(path: str) -> bool:
    try:
        with open(path, "rb") as file:
            nodes = ast.walk(ast.parse(file.read()))
    except (OSError, SyntaxError, ValueError):
        return False
    return any(
        isinstance(node, (ast.Set, ast.SetComp))
        or (isinstance(node, ast.Name) and node.id in ("set", "frozenset", "hash"))
        for node in nodes
    )


def _needs_new_process(request: Request) -> bool:
    """Forks share the order of their sets, so only new processes show a test that depends on it."""
    paths = [os.path.join(request["origin"], path) for path in (request["file"], request["target"])]
    return request.get("fresh", False) or (forks.is_repeat(request) and any(map(_uses_sets, paths)))


def main() -> NoReturn:
    arguments = sys.argv[1:]
    request = channel.unanswered() or channel.wait_for_request()
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    imports.load_from_copy(request, [folder for folder in arguments if folder != _ONCE])
    bytecode.cache_in(os.path.join(request["scratch"], "caches", "python"))
    if _ONCE in arguments:
        _run_round(request)

    is_warm = forks.CAN_FORK and packages.preload(request, [f"{__package__}.plugin"])
    is_unused = True
    channel.take(request)
    while True:
        if is_warm and (is_unused or not _needs_new_process(request)):
            code = forks.fork_and_wait()
            if code is None:
                packages.reseed()
                _run_round(request)
        else:
            code = subprocess.call([sys.executable, sys.argv[0], _ONCE, *arguments])
        is_unused = False
        if left := forks.left_by(code):
            request = left
            continue
        is_warm = is_warm and packages.preload(request, packages.noted())
        request = channel.wait_for_request()
        channel.take(request)
