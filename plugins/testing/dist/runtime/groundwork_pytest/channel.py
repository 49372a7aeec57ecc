"""The worker's side of `runners/protocol.ts`."""

from __future__ import annotations

import os

# Taken by name, before any test can mock them.
from json import dumps, loads
from os import close, read, replace, stat, unlink, write
from os import open as open_file
from time import sleep
from typing import TypedDict

LOAD_PROBE = -1
CANARY = -2


class Limits(TypedDict):
    steps: int
    testMs: int
    writable: list[str]


class Request(TypedDict, total=False):
    file: str
    mutant: int
    only: list[str]
    order: str | int
    bail: bool
    fresh: bool
    trace: list[str]
    limits: Limits
    root: str
    origin: str
    scratch: str
    target: str
    events: str


class Outcome(TypedDict, total=False):
    status: str
    message: str
    thrownIn: str


class Progress(TypedDict):
    """What earlier processes have reported of a round."""

    listed: list[str]
    started: list[str]
    finished: list[str]


FOLDER = os.path.realpath(os.environ["GROUNDWORK_CHANNEL"])
TEMPORARY = os.path.realpath(os.environ["TMPDIR"])
PYTEST_CACHE = os.path.join(TEMPORARY, "pytest-cache")
_REQUEST = os.path.join(FOLDER, "request.json")
# The request in hand stays in a file, so that a parent can end it when its child dies.
_TAKEN = os.path.join(FOLDER, "taken.json")


def _read(path: str) -> bytes | None:
    try:
        file = open_file(path, os.O_RDONLY)
    except FileNotFoundError:
        return None
    content = b"".join(iter(lambda: read(file, 1 << 16), b""))
    close(file)
    return content


def _request_in(path: str) -> Request | None:
    content = _read(path)
    request: Request | None = loads(content) if content else None
    return request


def wait_for_request() -> Request:
    while (request := _request_in(_REQUEST)) is None:
        stat(FOLDER)  # Raises once the helper has cleared up.
        sleep(0.0005)
    return request


def unanswered() -> Request | None:
    return _request_in(_TAKEN)


def send(request: Request, kind: str, **fields: object) -> None:
    file = open_file(request["events"], os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o600)
    write(file, (dumps({"type": kind, **fields}) + "\n").encode())
    close(file)


def take(request: Request) -> None:
    replace(_REQUEST, _TAKEN)
    send(request, "taken")


def end(request: Request, **ending: object) -> None:
    unlink(_TAKEN)
    send(request, "ended", ending={name: value for name, value in ending.items() if value is not None})


def progress_of(request: Request) -> Progress:
    events = [loads(line) for line in (_read(request["events"]) or b"").splitlines()]
    return {
        "listed": [test["key"] for event in events for test in event.get("tests", [])],
        "started": [event["key"] for event in events if event["type"] == "started"],
        "finished": [event["key"] for event in events if event["type"] == "result"],
    }
