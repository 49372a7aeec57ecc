"""
Compiles each file once in a call.

No `.pyc` is written: one is trusted by its source's size and time, so it can be stale, and a package's would land in
the user's environment. These are found by content, and lie in the scratch folder.
"""

from __future__ import annotations

import marshal
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType
from typing import Any

folder = ""


def _compiled(kind: str, path: object, source: bytes, build: Callable[[], CodeType]) -> CodeType:
    name = sha256(ascii((kind, sys.version, sys.flags.optimize, path)).encode() + source).hexdigest()
    saved = os.path.join(folder, name)
    with suppress(OSError, EOFError, ValueError), open(saved, "rb") as file:
        known: CodeType = marshal.loads(file.read())
        return known
    code = build()
    with suppress(OSError):
        with open(f"{saved}.{os.getpid()}", "wb") as draft:
            draft.write(marshal.dumps(code))
        os.replace(draft.name, saved)
    return code


def cache_in(place: str) -> None:
    global folder
    os.makedirs(place, exist_ok=True)
    folder = os.path.realpath(place)
    plain = SourceFileLoader.source_to_code

    def source_to_code(
        loader: SourceFileLoader, data: Any, path: Any = "<string>", *rest: Any, **named: Any
    ) -> CodeType:
        if named or not isinstance(data, bytes):
            return plain(loader, data, path, *rest, **named)
        return _compiled("plain", path, data, lambda: plain(loader, data, path, *rest))

    SourceFileLoader.source_to_code = source_to_code  # type: ignore[method-assign, assignment]


def cache_rewrites() -> None:
    """The same for test files, whose asserts pytest rewrites."""
    module = sys.modules["_pytest.assertion.rewrite"]
    rewrite = getattr(module, "_rewrite_test", None)
    if rewrite is None:
        return

    def rewrite_test(path: Path, config: object) -> tuple[os.stat_result, CodeType]:
        return os.stat(path), _compiled("test", str(path), path.read_bytes(), lambda: rewrite(path, config)[1])

    vars(module)["_rewrite_test"] = rewrite_test
