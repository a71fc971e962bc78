"""The one loop that runs an example."""

from .example import Example, Step
from .findings import Findings, Place
from .operation import Check, Stage


class Result(Findings):
    """The findings on one example. Each stage runs only if those before it pass."""

    def __init__(self, example: Example) -> None:
        super().__init__()
        self.example = example
        self.failed_stage: str | None = None
        #: How a sentence names the stage after the one that failed.
        self.skipped_stage: str | None = None
        self._late: list[tuple[Step, Check]] = []
        for step in example.all_steps:
            self._run_step(step)
        if self._late:
            self._run_stage(example.last_step, Stage("image", []))
        self.keep_worst()

    def _run_step(self, step: Step) -> None:
        for stage in step.operation.stages(step.subject):
            self._run_stage(step, stage)
        self._late += [(step, check) for check in step.operation.late_checks(step.subject)]

    def _run_stage(self, step: Step, stage: Stage) -> None:
        if self.broken:
            self.skipped_stage = self.skipped_stage or stage.title or f"The `{stage.name}`"
            return
        for owner, check in [*((step, check) for check in stage.checks), *self._late]:
            path = f"{owner.path}.{check.path}" if check.path else owner.path
            self.run(check, Place(path, check.label, is_image=path == "image"))
        self._late = []
        if self.broken:
            self.failed_stage = stage.name

    def can_compute(self, step: Step) -> bool:
        """Whether the step's facts and pictures mean anything."""
        return not (step.operation.needs_valid_image and self.failed_stage == "image")
