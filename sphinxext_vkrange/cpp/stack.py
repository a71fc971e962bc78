"""Room on Python's stack for a deep walk over code."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

_WORDS = 2**16


def with_room(function: Callable[P, T]) -> Callable[P, T]:
    """Have all the calls that a function makes share one block of CPython's stack.

    CPython maps a small block whenever its stack outgrows one, and unmaps it on return. A walk
    that goes in and out of deep calls does that thousands of times. A frame that asks for many
    words gets a block of twice their size, and the frames after it use the other half.
    """

    def call(*arguments: P.args, **keywords: P.kwargs) -> T:
        return function(*arguments, **keywords)

    call.__code__ = call.__code__.replace(co_stacksize=_WORDS)
    return wraps(function)(call)
