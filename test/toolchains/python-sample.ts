/** Syntax that a careless switch would break. It is compiled, never run. */
export const awkwardPython = String.raw`#!/usr/bin/env python
"""Docs."""
from __future__ import annotations
import re; LIMIT = 3; print(LIMIT)
__all__ = ["f"]
Mode = Literal["r", "w"]
WORD = re.compile(r"^(?P<w>[a-z_]+|\d{2})'$")


class Box(Base, frozen=True):
    "Docs."; size: Annotated[int, Field(gt=0)] = 1
    def __init__(self): self.__seen = {}; self.n = 0
    @route("/a", status=201)
    async def each(self, *rest, by=None):
        # A comment comes first.
        async for a in rest: yield a; continue
        return


def f(a, b=0x10, *c):
	global LIMIT
	if a: return a, *c
	elif (n := a if b else c): raise E from a
	else: \
		b -= 1_0
	while 0 <= a < 9 and a not in c or not b: a //= 2.5e3; del c[0], a.b
	with a if b else c as d, open("x" "y") as (e, g): pass
	a[1:], b = [*a.b(), b"x"], {**a, "k": b}
	a = ~1 ^ b & a & b | b & a ^ -1
	a = (b
	     + 1  # A comment inside.
	     + sum(x for x in c if x > 1))
	assert f"{a + 1:>{b}} {a!r} {b=} {c.get('k', '')} {a.strip() if b else 'é😀'}", "why"
	return lambda q=1: -q


async def g(a):
    try: return await a ** 2
    except (A, B) as error: logger.error("no %s", error)
    match a.kind:
        case "a" | "b" | -1 | Kind.C: return 1
        case [1, x] if x > 2:
            pass
`;
