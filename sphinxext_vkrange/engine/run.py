"""The one loop that runs an example, and carries each subresource's state along."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from ..vulkan.image import Image
from ..words.translation import translatable
from . import hazards
from .current_layout import Attempt, note_on
from .example import Example, Step
from .findings import Findings, PlaceInExample, SkippedStage
from .operation import Check, Placement, Stage
from .state import Access, Replay, State
from .sync.needs import Script
from .sync.tracker import Pair

_MOST_NOTES = 5

#: Checks, with the place of the image or the step that they are of.
_Placed = tuple[list[Check], PlaceInExample]


def _run_checks(into: Findings, placed: list[_Placed]) -> None:
    for checks, place in placed:
        for rules, subject, path, label in checks:
            within = (
                PlaceInExample(f"{place.path}.{path}", label, False, place.step) if path else place
            )
            into.run(rules, subject, within)


def _run_stage(into: Findings, stage: Stage, placed: list[_Placed]) -> None:
    if into.broken:
        into.skipped_stage = into.skipped_stage or SkippedStage(stage.name, stage.title)
        return
    _run_checks(into, placed)
    if into.broken:
        into.failed_stage = stage.name


@lru_cache(maxsize=256)  # The cases of an example and the commands of a program share images.
def _findings_on_image(creation: Step, place: PlaceInExample) -> Findings:
    found, stages = Findings(), creation.operation.stages(creation.subject)
    _run_stage(found, Stage("image", []), [(stage.checks, place) for stage in stages])
    return found


class Ongoing(NamedTuple):
    """A longer run, of which an example is the next step."""

    state: State
    #: How many steps that run has had.
    steps_before: int
    checks_images: bool = True
    #: It will be taken back, which the tracker of hazards cannot do.
    is_trial: bool = False
    #: Code that is not followed may have given its images their contents.
    may_be_written_unseen: bool = False


class Result(Findings):
    """The findings on one example. The run stops at the first stage that breaks a rule."""

    def __init__(
        self, example: Example, is_itemised: bool = False, ongoing: Ongoing | None = None
    ) -> None:
        super().__init__()
        self.example = example
        self.state = ongoing.state if ongoing else State(example.is_sequence, example.is_sync)
        self._steps_before = ongoing.steps_before if ongoing else 0
        self._tracker = None if ongoing and ongoing.is_trial else self.state.tracker
        self._may_be_written_unseen = ongoing is not None and ongoing.may_be_written_unseen
        #: Those of the last step that ran.
        self.accesses: list[Access] = []
        self.invalid_images: list[Image] = []
        #: With `is_itemised`, the findings of each step that ran.
        self.by_step: list[Findings] = []
        #: How many steps ran, with the one that failed.
        self.steps_run = 0
        self.notes: list[str] = []
        #: The accesses of the steps that ran, each with an earlier one that it has to follow.
        self.pairs: list[Pair] = []
        self._late: list[_Placed] = []
        self._run_images(ongoing is None or ongoing.checks_images)
        for index, step in enumerate(example.steps):
            if self.broken:
                title = translatable("Step {step}", step=index) if example.is_sequence else ""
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

    def _run_images(self, are_checked: bool) -> None:
        for name, step in self.example.images.items():
            place = PlaceInExample(step.path, f"`{name}`: " if name else "", True, None)
            found = _findings_on_image(step, place) if are_checked else Findings()
            if found.broken:
                self.invalid_images.append(step.subject)
            self.include(found)
            self.failed_stage = self.failed_stage or found.failed_stage
            self._late.append((step.operation.late_checks(step.subject), place))

    def _run_step(self, step: Step, index: int, findings: Findings) -> None:
        operation, number = step.operation, index if self.example.is_sequence else None
        place = PlaceInExample(step.path, "", False, number)
        self.accesses = operation.accesses(step.subject)
        *earlier, last = operation.stages(step.subject)
        for stage in earlier:
            _run_stage(findings, stage, [(stage.checks, place), *self._late])
            self._late = []
        placed = Placement(step.subject, step.inside, self.example.device)
        if rules := operation.placement_rules:
            last = last._replace(checks=[*last.checks, Check(rules, placed)])
        is_reached = findings.valid
        masks = operation.mask_checks(placed) if self.example.is_sync else []
        _run_stage(findings, last, [([*last.checks, *masks], place)])
        if not is_reached:
            return
        notes = self._run_accesses(self._steps_before + index, place, findings)
        _run_checks(findings, self._late)
        self._late = []
        if findings.valid and self._tracker:
            pairs = self._tracker.run(self._steps_before + index, operation.effects(step.subject))
            findings.run(hazards.rule, hazards.Meeting(pairs, self.state), place)
            notes += hazards.notes_on(pairs)
            self.pairs += pairs
        if findings.broken:
            findings.failed_stage = last.name
            self.state.take_back(self._steps_before + index)
            return
        subject = f"The `{operation.key}`" if number is None else f"Step {number}"
        self.notes += [f"{subject} {note}" for note in notes[: _MOST_NOTES - len(self.notes)]]

    def _run_accesses(self, index: int, place: PlaceInExample, findings: Findings) -> list[str]:
        """Each is checked against the state that those before it leave. Gives their notes."""
        notes = []
        for access in self.accesses:
            if access.rules:
                findings.run(access.rules, Attempt(access, self.state), place)
            if findings.valid and (
                note := note_on(access, self.state, self._may_be_written_unseen)
            ):
                notes.append(note)
            self.state.apply(index, access)
        return notes

    @property
    def failed_step(self) -> int | None:
        """The index of the step that breaks a rule, if it is a step that does."""
        return self.steps_run - 1 if self.broken and self.steps_run else None

    @cached_property
    def replay(self) -> Replay:
        return Replay(self.state)

    @cached_property
    def script(self) -> tuple[Script, Sequence[int]]:
        """The effects of all steps, run or not, and the index of each of `steps` among them."""
        steps = self.example.steps
        return [step.operation.effects(step.subject) for step in steps], range(len(steps))

    def can_compute(self, step: Step) -> bool:
        """Whether the step's facts and pictures mean anything."""
        return not (step.operation.needs_valid_image and self.failed_stage == "image")
