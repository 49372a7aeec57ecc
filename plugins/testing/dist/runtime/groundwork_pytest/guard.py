"""
A mutated path can turn a test's clean-up into the removal of a parent folder.

The copy protects the user's files from relative paths. This protects the rest: under a mutant, a test may change only
temporary files, what it made itself, and what it changed when nothing was mutated.
"""

from __future__ import annotations

import os
import re
import shutil
import sys
from contextlib import suppress
from importlib.machinery import ExtensionFileLoader
from os import fsdecode, lstat, readlink
from os.path import basename, dirname, join, realpath
from typing import Any

from . import bytecode, channel
from .channel import Request
from .imports import is_within

# For each audit event: what it does, to which argument, and which argument is the folder that the path starts from.
_ACTIONS: dict[str, list[tuple[str, int, int | None]]] = {
    "os.remove": [("remove", 0, 1)],
    "os.rmdir": [("remove", 0, 1)],
    "shutil.rmtree": [("remove", 0, 1)],
    "os.rename": [("remove", 0, 2), ("write", 1, 3)],
    "os.truncate": [("write", 0, None)],
    "os.chmod": [("write", 0, 2)],
    "os.chown": [("write", 0, 3)],
    "os.mkdir": [("make", 0, 2)],
    "os.symlink": [("make", 1, 2)],
    "os.link": [("make", 1, 3)],
    "sqlite3.connect": [("write", 0, None)],
}
# The argument that holds the command.
_COMMANDS = {"subprocess.Popen": 1, "os.system": 0, "os.exec": 1, "os.posix_spawn": 1, "os.spawn": 2}
_NETWORK = {"socket.bind", "socket.connect", "socket.sendto"}
_WATCHED = {"open", "os.putenv", *_ACTIONS, *_COMMANDS, *_NETWORK}
_WRITES = os.O_WRONLY | os.O_RDWR | os.O_CREAT | os.O_TRUNC
_DESTROYS = re.compile(r"(^|[\\/])(rm|rmdir|rd|del|shred|mv)$")
# Native code raises no audit events, so only these packages are known to keep to themselves.
_QUIET_NATIVE = re.compile(r"(numpy|pydantic_core|yaml|markupsafe|greenlet|sqlalchemy|regex|rpds|tomli|\w+__mypyc)\b")


def _exists(path: str) -> bool:
    try:
        lstat(path)
    except (OSError, ValueError):
        return False
    return True


def _is_temporary(path: str) -> bool:
    return path.startswith(channel.TEMPORARY + os.sep)


def _first_missing(path: str) -> str:
    return path if _exists(dirname(path)) or dirname(path) == path else _first_missing(dirname(path))


def _has_unknown_native_code() -> bool:
    paths = []
    for name, module in list(sys.modules.items()):
        with suppress(AttributeError):
            loader = object.__getattribute__(module, "__loader__")
            if isinstance(loader, ExtensionFileLoader) and not _QUIET_NATIVE.match(name):
                paths.append(loader.path)
    return any("-packages" in path or not is_within(sys.base_prefix, path) for path in paths)


class Guard:
    """Watches a round through Python's audit events."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self._root = realpath(request["root"])
        self._touched: set[str] = set()
        self._made: list[str] = []
        self._reached_out = False
        self._is_on = True
        self.modules_before_setenv: list[str] | None = None
        sys.addaudithook(self._hear)

    def _hear(self, event: str, args: tuple[Any, ...]) -> None:
        if event not in _WATCHED or not self._is_on:
            return
        if event == "open":
            if args[2] & _WRITES:
                self._check("open", args[0])
        elif event == "os.putenv":
            if self.modules_before_setenv is None and not fsdecode(args[0]).startswith("PYTEST_"):
                self.modules_before_setenv = list(sys.modules)
        elif event in _ACTIONS:
            if (event == "sqlite3.connect" and str(args[0]).startswith((":memory:", "file:"))) or args[0] == "":
                return
            for action, path, base in _ACTIONS[event]:
                self._check(action, args[path], args[base] if base is not None and base < len(args) else None)
        else:
            self._reached_out = True
            if event in _COMMANDS:
                self._check_command(args[_COMMANDS[event]], args[2] if event == "subprocess.Popen" else None)

    def _check_command(self, command: Any, cwd: Any) -> None:
        words = [fsdecode(word) for word in (command if isinstance(command, (list, tuple)) else [command])]
        pieces = [piece.strip("\"'") for word in words for piece in re.findall(r"\"[^\"]*\"|'[^']*'|[^\s;&|]+", word)]
        at = next((at for at, piece in enumerate(pieces) if _DESTROYS.search(piece)), None)
        for word in [] if at is None else [*pieces[at + 1 :], *words[1:]]:
            if word and not word.startswith("-"):
                self._check("remove", join(fsdecode(cwd or "."), re.sub(r"[^\\/]*\*.*", "", word)))

    def _check(self, action: str, given: Any, base: int | None = None) -> None:
        if isinstance(given, int):
            return
        path = fsdecode(given)
        if base is not None and base >= 0:
            # Without /proc the path is unknown. `rmtree`, which works in this way, was checked as a whole.
            if not _exists("/proc/self/fd"):
                return
            path = join(readlink(f"/proc/self/fd/{base}"), path)
        # Removing a link leaves what it points to.
        keeps_link = action == "remove" and basename(path) not in ("", ".", "..")
        path = join(realpath(dirname(path)), basename(path)) if keeps_link else realpath(path)
        exists = _exists(path)
        is_ours = any(
            is_within(each, path) for each in (channel.FOLDER, channel.PYTEST_CACHE, bytecode.folder, os.devnull)
        )
        if is_ours or action == ("make" if exists else "remove") or (action == "open" and path == channel.TEMPORARY):
            return
        subject = path if exists else _first_missing(path)
        if not self._allows(subject, exists):
            raise PermissionError(f"Groundwork kept a mutant from changing {path}")
        self._touched.add(subject)
        if not exists:
            self._made.append(subject)

    def _allows(self, path: str, exists: bool) -> bool:
        if "limits" not in self.request or _is_temporary(path):
            return True
        writable = self.request["limits"]["writable"]
        if any(is_within(known, path) for known in [*self._made, *writable]):
            return True
        return not exists and (is_within(self._root, path) or dirname(path) in map(dirname, writable))

    def has_had_effects(self) -> bool:
        """Whether anything so far has left a mark outside this process."""
        return self._reached_out or any(not _is_temporary(path) or _exists(path) for path in self._touched)

    def release(self) -> dict[str, object]:
        """Ends the watch, and gives what a clean round reports of it."""
        self._is_on = False
        if "limits" not in self.request:
            wrote = sorted(path for path in self._touched if not _is_temporary(path))
            return {"wrote": wrote, "contained": not (wrote or self._reached_out or _has_unknown_native_code())}
        # A test that fails early skips its own clean-up, and the next round must not find its files.
        for path in self._made:
            if not _is_temporary(path):
                shutil.rmtree(path, ignore_errors=True)
                with suppress(OSError):
                    os.unlink(path)
        return {}
