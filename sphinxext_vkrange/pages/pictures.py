"""Which pictures an example gets."""

from collections.abc import Callable
from typing import NamedTuple

from ..claims.facts import NoSuchValue, query_of, sparse_of
from ..drawing.shapes import Picture
from ..engine.example import Example
from ..engine.run import Result
from ..operations.memory import pictures as memory
from ..operations.memory.structure import LayoutQuery
from ..operations.range import grid
from ..operations.range.regions import MOST_RANGES, Coverage
from ..operations.sparse import pictures as blocks
from ..operations.sparse.structure import Sparse
from ..operations.view import cubes
from ..vulkan.unknown import Undecided, if_known
from .summary import summary


class Subject(NamedTuple):
    """All that drawing needs. Unlike a `Result`, it can be pickled and drawn later."""

    example: Example
    summary: str

    @classmethod
    def of(cls, result: Result) -> "Subject | None":
        """None for a layout or a sparse image that has no numbers to draw."""
        try:
            if isinstance(result.example.operation, LayoutQuery):
                query_of(result)
            elif isinstance(result.example.operation, Sparse):
                sparse_of(result)
        except (Undecided, NoSuchValue):
            return None
        return cls(result.example, summary(result))

    def draw(self) -> list[Picture]:
        """The pictures that the known values allow."""
        it = self.example.operation
        attempts: list[Callable[[], Picture | None]]
        if isinstance(it, LayoutQuery):
            attempts = [lambda: memory.draw_place(it), lambda: memory.draw_rows(it)]
        elif isinstance(it, Sparse):
            attempts = [lambda: blocks.draw_levels(it), lambda: blocks.draw_tails(it)]
        else:
            return if_known(self._of_ranges) or []
        return [picture for picture in map(if_known, attempts) if picture]

    def _of_ranges(self) -> list[Picture]:
        coverage = Coverage.of(self.example)
        if not coverage.regions and None in (coverage.levels, coverage.columns(0)):
            return []
        picture = grid.draw(coverage, self.summary.replace(" · ", ", "))
        if (ranges := len(self.example.selections)) > MOST_RANGES:
            picture.remark(f"The first {MOST_RANGES} of {ranges} ranges are drawn.")
        return [picture, *cubes.draw(coverage)]
