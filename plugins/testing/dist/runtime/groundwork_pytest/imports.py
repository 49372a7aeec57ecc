"""An editable install points at the user's repository. This makes such imports load the copy."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_file_location
from os.path import exists, join, realpath
from types import ModuleType

from .channel import Request


def is_within(folder: str, path: str) -> bool:
    return path == folder or path.startswith(folder + os.sep)


def _is_in(root: str, path: str) -> bool:
    """An environment inside a repository is no part of it."""
    if not is_within(root, path) or {"site-packages", "dist-packages"} & set(path[len(root) :].split(os.sep)):
        return False
    return not (is_within(root, sys.base_prefix) and is_within(sys.base_prefix, path))


def is_own(request: Request, path: str) -> bool:
    """Whether a file is the repository's, in the copy or in the original."""
    return _is_in(request["root"], path) or _is_in(request["origin"], path)


class _Redirect:
    """Asks the other finders, whatever hooks they are, and moves their answer into the copy."""

    def __init__(self, origin: str, root: str) -> None:
        self._origin = realpath(origin)
        self._root = root

    def in_copy(self, path: str) -> str:
        real = realpath(path)
        twin = self._root + real[len(self._origin) :]
        return twin if _is_in(self._origin, real) and exists(twin) else path

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None, /
    ) -> ModuleSpec | None:
        later = sys.meta_path[sys.meta_path.index(self) + 1 :]
        answers = (finder.find_spec(name, path, target) for finder in later if hasattr(finder, "find_spec"))
        spec = next(filter(None, answers), None)
        if not (spec and spec.has_location and spec.origin and spec.origin.endswith(".py")):
            return spec
        twin = self.in_copy(spec.origin)
        return spec if twin == spec.origin else spec_from_file_location(name, twin)


def load_from_copy(request: Request, source_folders: list[str]) -> None:
    """Sets the path as `python -m pytest` would. The source folders go last, where they hide nothing."""
    root = request["root"]
    sys.path[:1] = [os.getcwd()]
    if root != request["origin"]:
        redirect = _Redirect(request["origin"], root)
        sys.path[:] = map(redirect.in_copy, sys.path)
        sys.meta_path.insert(0, redirect)
    sys.path.extend(os.path.normpath(join(root, folder)) for folder in source_folders)
