"""An example's pictures, kept in a form that can be cached and drawn later."""

from typing import Any, NamedTuple

from ..drawing.shapes import Picture
from ..engine.run import Result
from ..operations.registry import IMAGE, OPERATIONS
from .summary import summary


class Illustration(NamedTuple):
    """All that drawing needs. Unlike a `Result`, it can be pickled."""

    operation_key: str
    subject: Any
    summary: str

    @classmethod
    def of(cls, result: Result) -> "Illustration | None":
        step = result.example.last_step
        if not result.can_compute(step):
            return None
        return cls(step.operation.key, step.subject, summary(result))

    def draw(self) -> list[Picture]:
        return OPERATIONS.get(self.operation_key, IMAGE).pictures(self.subject, self.summary)
