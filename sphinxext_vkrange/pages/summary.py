"""An example in a few words, and the assumptions behind its numbers."""

from ..engine.example import Step
from ..engine.footprint import Footprint
from ..engine.run import Result
from ..words.nouns import counted
from ..words.translation import translate, translate_count
from ..words.wording import shorten


def step_summary(result: Result, step: Step) -> str:
    """Such as "cube array view · levels 1–3 · layers 6–17 · 2 cubes"."""
    phrases = list(step.operation.phrases(step.subject))
    if result.can_compute(step):
        phrases += step.operation.computed_phrases(step.subject)
    return " · ".join(filter(None, phrases))


def _ending(result: Result) -> str:
    images = [step.subject for step in result.example.images.values()]
    runs = (run for image in images for run in result.state.runs(Footprint.whole(image)))
    layouts = {run.condition.layout for run in runs}
    if not layouts or None in layouts:
        return ""
    if len(layouts) > 1:
        return translate_count(
            "ends in {count} layout", "ends in {count} different layouts", len(layouts)
        )
    return translate("every level ends in {layout}", layout=layouts.pop())


def summary(result: Result) -> str:
    example = result.example
    if not example.is_sequence:
        return step_summary(result, example.last_step)
    if (index := result.failed_step) is not None:
        step = example.steps[index]
        rules = counted(len({finding.rule for finding in result.broken}), "rule")
        name = shorten(step.label) or step.operation.key
        return translate("step {step} ({name}) breaks {rules}", step=index, name=name, rules=rules)
    ending = _ending(result) if result.valid else ""
    return " · ".join(filter(None, (counted(len(example.steps), "step"), ending)))


def pictured_step(result: Result) -> Step | None:
    """The step to draw. Of a sequence that is the broken one, unless its timeline says it all."""
    example = result.example
    if not example.is_sequence:
        return example.last_step
    if result.failed_step is None or any(pair.is_hazard for pair in result.pairs):
        return None
    step = example.steps[result.failed_step]
    of_layouts = {f"{step.path}.{it.member}" for it in step.operation.accesses(step.subject)}
    return None if all(finding.member in of_layouts for finding in result.broken) else step


def caveat(result: Result) -> str:
    step = pictured_step(result)
    return step.operation.caveat(step.subject) if step and result.can_compute(step) else ""
