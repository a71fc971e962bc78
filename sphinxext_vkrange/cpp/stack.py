"""Room in Python's stack and heap for a long, deep walk over code."""

import gc
import sys
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

_WORDS = 2**16
#: Each call that we follow takes some dozens of Python's.
_RECURSION_LIMIT = 12_000
#: Most of what a run makes lasts until its end, so looking for cycles often is wasted work.
_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def with_room(function: Callable[P, T]) -> Callable[P, T]:
    """Have all the calls that a function makes share one block of stack, and collect rarely.

    CPython maps a small block whenever its stack outgrows one, and unmaps it on return. A walk
    that goes in and out of deep calls does that thousands of times. A frame that asks for many
    words gets a block of twice their size, and the frames after it use the other half.
    """

    def call(*arguments: P.args, **keywords: P.kwargs) -> T:
        thresholds, depth = gc.get_threshold(), sys.getrecursionlimit()
        sys.setrecursionlimit(max(depth, _RECURSION_LIMIT))
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        try:
            return function(*arguments, **keywords)
        finally:
            gc.set_threshold(*thresholds)
            sys.setrecursionlimit(depth)

    call.__code__ = call.__code__.replace(co_stacksize=_WORDS)
    return wraps(function)(call)
