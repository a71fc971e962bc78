"""A value for each whole number from 0 up, kept as runs of equal values."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

T = TypeVar("T")


class Intervals(Generic[T]):
    __slots__ = ("_starts", "_values")

    def __init__(self, value: T) -> None:
        #: Each run lasts until the next one starts. Neighbours have different values.
        self._starts = [0]
        self._values = [value]

    def within(self, span: range) -> Iterator[tuple[range, T]]:
        """The runs that meet the span, cut to it."""
        starts, start = self._starts, span.start
        index = bisect_right(starts, start)
        while start < span.stop:
            stop = min(starts[index], span.stop) if index < len(starts) else span.stop
            yield range(start, stop), self._values[index - 1]
            start, index = stop, index + 1

    def set(self, span: range, value: T) -> None:
        self.update(span, lambda _old: value)

    def update(self, span: range, change: Callable[[T], T]) -> list[tuple[range, T]]:
        """Gives the runs as they were."""
        if not span:
            return []
        starts, values = self._starts, self._values
        first, last = bisect_left(starts, span.start), bisect_right(starts, span.stop)
        before = list(self.within(span))
        runs = [(run.start, change(value)) for run, value in before]
        runs.append((span.stop, values[last - 1]))
        new_starts: list[int] = []
        new_values = values[first - 1 : first]  # The run before, which the first may continue.
        kept = len(new_values)
        for start, value in runs:
            if not new_values or value != new_values[-1]:
                new_starts.append(start)
                new_values.append(value)
        starts[first:last] = new_starts
        values[first:last] = new_values[kept:]
        return before
