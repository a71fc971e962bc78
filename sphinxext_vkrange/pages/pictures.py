"""An example's pictures, kept in a form that can be cached and drawn later."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ..drawing.shapes import Picture
from ..engine.run import Result
from ..engine.sync.needs import barrier_in
from ..engine.sync.tracker import Pair
from ..operations.registry import IMAGE, OPERATIONS
from ..words.translation import translate
from ..words.wording import shorten
from . import stages, timeline, timeline_picture
from .summary import pictured_step, step_summary, summary

MOST_BESIDE_A_TIMELINE = 3


def _timeline(result: Result, lines: Mapping[str, int]) -> timeline.Timeline:
    example, failed = result.example, result.failed_step
    pairs: dict[int, list[Pair]] = defaultdict(list)
    for pair in result.pairs:
        pairs[pair.step].append(pair)
    events = [
        timeline.Event(
            it.operation.verb,
            it.label,
            it.operation.accesses(it.subject),
            pairs[index],
            it.operation.is_barrier,
            lines.get(f"steps.{index}"),
        )
        for index, it in enumerate(example.steps[: result.steps_run])
    ]
    images = {name: step.subject for name, step in example.images.items()}
    return timeline.build(events, images, () if failed is None else (failed,))


class _PicturedStep(NamedTuple):
    operation_key: str
    subject: Any
    summary: str
    #: Tells it from the others of a sequence.
    title: str = ""

    def draw(self) -> list[Picture]:
        pictures = OPERATIONS.get(self.operation_key, IMAGE).pictures(self.subject, self.summary)
        if pictures and self.title:
            pictures[-1].remark(self.title, "label")
        return pictures


def _pictured_steps(result: Result) -> Iterator[_PicturedStep]:
    example, main = result.example, pictured_step(result)
    steps = example.steps[: result.steps_run] if example.is_sequence else []
    others = [
        at for at, it in enumerate(steps) if it.operation.is_always_pictured and it is not main
    ]
    for index in others[:MOST_BESIDE_A_TIMELINE]:
        step = steps[index]
        words = shorten(step.label) or step.operation.key
        title = translate("Step {step}: {words}", step=index, words=words)
        yield _PicturedStep(step.operation.key, step.subject, step_summary(result, step), title)
    if main and result.can_compute(main):
        yield _PicturedStep(main.operation.key, main.subject, step_summary(result, main))


def _own_barrier(result: Result) -> tuple[stages.PicturedBarrier, ...]:
    step = pictured_step(result)
    if step and any(pair.is_hazard for pair in result.pairs):
        return tuple(stages.of_run(result.pairs, {}))
    if not (result.example.is_sync and step and step.operation.is_barrier):
        return ()
    own = barrier_in(step.operation.effects(step.subject))
    return (stages.PicturedBarrier(own.masks),) if own and own.is_sure else ()


class Illustration(NamedTuple):
    """All that drawing needs. Unlike a `Result`, it can be pickled."""

    summary: str
    sequence: timeline.Timeline | None
    steps: tuple[_PicturedStep, ...] = ()
    #: Of the step that is pictured: its own barrier, or the one that lets its hazard through.
    barriers: tuple[stages.PicturedBarrier, ...] = ()

    @classmethod
    def of(cls, result: Result, lines: Mapping[str, int] | None = None) -> "Illustration | None":
        """With the `lines` of the example's draft, the steps of its timeline link to them."""
        is_sequence = result.example.is_sequence
        sequence = _timeline(result, lines or {}) if is_sequence and result.steps_run else None
        steps = tuple(_pictured_steps(result))
        if not (sequence or steps):
            return None
        words = summary(result) if is_sequence else steps[0].summary
        return cls(words, sequence, steps, _own_barrier(result))

    def draw(self, even_one_cell: bool = False) -> list[Picture]:
        pictures = timeline_picture.draw(self.sequence, self.summary) if self.sequence else []
        pictures += [picture for step in self.steps for picture in step.draw()]
        pictures = [picture for picture in pictures if even_one_cell or not picture.is_one_cell]
        barriers = self.barriers or (self.sequence.barriers if self.sequence else ())
        return pictures + [stages.draw(barrier) for barrier in barriers]
