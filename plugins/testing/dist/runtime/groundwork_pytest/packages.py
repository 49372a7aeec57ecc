"""Loads the tests' third-party packages once, in the driver. The repository's own modules are never loaded there."""

from __future__ import annotations

import gc
import importlib
import os
import random
import sys

from . import channel, forks
from .channel import Request
from .imports import is_own

_NOTE = os.path.join(channel.FOLDER, "modules.txt")
_generators: list[random.Random] = []


def _file_of(name: str) -> str | None:
    # Plain attribute access would set off a lazy module.
    try:
        spec = object.__getattribute__(sys.modules[name], "__spec__")
    except (AttributeError, KeyError):
        return None
    return str(spec.origin) if spec and spec.name == name and spec.has_location else None


def note(request: Request, names: list[str]) -> None:
    """Tells the driver which modules a round has loaded."""
    foreign = [name for name in names if (path := _file_of(name)) and not is_own(request, path)]
    with open(_NOTE, "w", encoding="utf-8") as file:
        file.write("\n".join(foreign))


def noted() -> list[str]:
    if not os.path.exists(_NOTE):
        return []
    with open(_NOTE, encoding="utf-8") as file:
        names = file.read().split()
    os.unlink(_NOTE)
    return names


def preload(request: Request, names: list[str]) -> bool:
    """Whether this process is still fit to be forked, with these modules loaded."""
    missing = [name for name in names if name not in sys.modules]
    if not missing:
        return True
    before, files = set(sys.modules), forks.open_files()
    try:
        for name in missing:
            importlib.import_module(name)
    except (Exception, SystemExit):
        return False
    _generators.extend(each for each in gc.get_objects() if type(each) is random.Random)
    paths = [_file_of(name) for name in set(sys.modules) - before]
    return not (
        any(path and is_own(request, path) for path in paths) or forks.has_threads() or forks.open_files() - files
    )


def reseed() -> None:
    """Gives a fork the chance that a new process would have, or a test that depends on it would never look flaky."""
    for generator in _generators:
        generator.seed()
    if "numpy.random" in sys.modules:
        sys.modules["numpy.random"].seed()
