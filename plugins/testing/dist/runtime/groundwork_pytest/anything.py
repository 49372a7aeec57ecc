"""The value of a last-resort fault."""

from __future__ import annotations

from collections.abc import Generator, Iterator


class Anything:
    """One constant on which every attribute, item and call works, and gives the same constant."""

    def __getattr__(self, name: str) -> Anything:
        if name.startswith("__"):
            raise AttributeError(name)
        return self

    def __call__(self, *_args: object, **_named: object) -> Anything:
        return self

    __getitem__ = __setitem__ = __enter__ = __call__

    def __exit__(self, *_error: object) -> None:
        pass

    def __await__(self) -> Generator[None, None, Anything]:
        yield from ()
        return self

    def __iter__(self) -> Iterator[Anything]:
        yield self

    def __len__(self) -> int:
        return 1

    def __contains__(self, _item: object) -> bool:
        return True

    def __lt__(self, _other: object) -> bool:
        return False

    __le__ = __gt__ = __ge__ = __lt__
