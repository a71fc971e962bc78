"""The one loop that runs an example, and carries each subresource's state along."""

from functools import cached_property, lru_cache
from typing import NamedTuple

from ..vulkan.image import Image
from .current_layout import Attempt, note_on
from .example import Example, Step
from .findings import Findings, PlaceInExample, SkippedStage
from .operation import Check, Stage
from .state import Access, Replay, State

_MOST_NOTES = 5

#: Checks, with the place of the image or the step that they are of.
_Placed = tuple[list[Check], PlaceInExample]


def _run_stage(into: Findings, stage: Stage, placed: list[_Placed]) -> None:
    if into.broken:
        into.skipped_stage = into.skipped_stage or SkippedStage(stage.name, stage.title)
        return
    for checks, place in placed:
        for rules, subject, path, label in checks:
            within = (
                PlaceInExample(f"{place.path}.{path}", label, False, place.step) if path else place
            )
            into.run(rules, subject, within)
    if into.broken:
        into.failed_stage = stage.name


@lru_cache(maxsize=256)
def _findings_on_image(creation: Step, place: PlaceInExample) -> Findings:
    found, stages = Findings(), creation.operation.stages(creation.subject)
    _run_stage(found, Stage("image", []), [(stage.checks, place) for stage in stages])
    return found


class Ongoing(NamedTuple):
    """A longer run, of which an example is the next step. That run applies the step itself."""

    state: State
    #: The findings on each image so far, which need not be worked out again.
    of_images: dict[Image, Findings]


class Result(Findings):
    """The findings on one example. The run stops at the first stage that breaks a rule."""

    def __init__(
        self, example: Example, is_itemised: bool = False, ongoing: Ongoing | None = None
    ) -> None:
        super().__init__()
        self.example = example
        self.state = ongoing.state if ongoing else State(are_images_new=example.is_sequence)
        self._ongoing = ongoing
        #: Those of the last step that ran.
        self.accesses: list[Access] = []
        #: With `is_itemised`, the findings of each step that ran.
        self.by_step: list[Findings] = []
        #: How many steps ran, with the one that failed.
        self.steps_run = 0
        self.notes: list[str] = []
        self._late: list[_Placed] = []
        self._run_images()
        for index, step in enumerate(example.steps):
            if self.broken:
                title = f"Step {index}" if example.is_sequence else ""
                self.skipped_stage = self.skipped_stage or SkippedStage(step.operation.key, title)
                break
            self.steps_run += 1
            findings = Findings() if is_itemised else self
            self._run_step(step, index, findings)
            if is_itemised:
                findings.keep_worst()
                self.by_step.append(findings)
                self.include(findings)
                self.failed_stage, self.skipped_stage = (
                    findings.failed_stage,
                    findings.skipped_stage,
                )
        if not self.broken:
            _run_stage(self, Stage("image", []), self._late)
        self.keep_worst()

    def _run_images(self) -> None:
        for name, step in self.example.images.items():
            place = PlaceInExample(step.path, f"`{name}`: " if name else "", True, None)
            recalled = self._ongoing.of_images if self._ongoing else {}
            if (found := recalled.get(step.subject)) is None:
                found = recalled[step.subject] = _findings_on_image(step, place)
            self.include(found)
            self.failed_stage = self.failed_stage or found.failed_stage
            self._late.append((step.operation.late_checks(step.subject), place))

    def _run_step(self, step: Step, index: int, findings: Findings) -> None:
        operation, number = step.operation, index if self.example.is_sequence else None
        stages, accesses = list(operation.stages(step.subject)), operation.accesses(step.subject)
        self.accesses = accesses
        stages[-1].checks.extend(
            Check(access.rules, Attempt(access, self.state)) for access in accesses if access.rules
        )
        place = PlaceInExample(step.path, "", False, number)
        for stage in stages:
            _run_stage(findings, stage, [(stage.checks, place), *self._late])
            self._late = []
        if findings.broken:
            return
        for access in accesses:
            if len(self.notes) < _MOST_NOTES and (note := note_on(access, self.state)):
                subject = f"The `{operation.key}`" if number is None else f"Step {number}"
                self.notes.append(f"{subject} {note}")
        if not self._ongoing:
            for access in accesses:
                self.state.apply(index, access)

    @property
    def failed_step(self) -> int | None:
        """The index of the step that breaks a rule, if it is a step that does."""
        return self.steps_run - 1 if self.broken and self.steps_run else None

    @cached_property
    def replay(self) -> Replay:
        return Replay(self.state)

    def can_compute(self, step: Step) -> bool:
        """Whether the step's facts and pictures mean anything."""
        return not (step.operation.needs_valid_image and self.failed_stage == "image")
