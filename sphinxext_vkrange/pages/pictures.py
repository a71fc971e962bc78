"""An example's pictures, kept in a form that can be cached and drawn later."""

from typing import Any, NamedTuple

from ..drawing.shapes import Picture
from ..engine.run import Result
from ..operations.registry import IMAGE, OPERATIONS
from . import timeline, timeline_picture
from .summary import pictured_step, step_summary, summary


def _timeline(result: Result) -> timeline.Timeline:
    example, failed = result.example, result.failed_step
    events = [
        timeline.Event(step.operation.verb, step.label, step.operation.accesses(step.subject))
        for step in example.steps[: result.steps_run]
    ]
    images = {name: step.subject for name, step in example.images.items()}
    return timeline.build(events, images, () if failed is None else (failed,))


class Illustration(NamedTuple):
    """All that drawing needs. Unlike a `Result`, it can be pickled."""

    summary: str
    sequence: timeline.Timeline | None
    #: The step that has pictures of its own, if one has.
    operation_key: str = ""
    subject: Any = None
    step_summary: str = ""

    @classmethod
    def of(cls, result: Result) -> "Illustration | None":
        sequence = _timeline(result) if result.example.is_sequence and result.steps_run else None
        step = pictured_step(result)
        if step is None or not result.can_compute(step):
            return cls(summary(result), sequence) if sequence else None
        words = step_summary(result, step)
        whole = summary(result) if result.example.is_sequence else words
        return cls(whole, sequence, step.operation.key, step.subject, words)

    def draw(self) -> list[Picture]:
        pictures = timeline_picture.draw(self.sequence, self.summary) if self.sequence else []
        if self.operation_key:
            operation = OPERATIONS.get(self.operation_key, IMAGE)
            pictures += operation.pictures(self.subject, self.step_summary)
        return pictures
