"""An example in a few words, and the assumptions behind its numbers."""

from ..engine.run import Result


def summary(result: Result) -> str:
    """Such as "cube array view · levels 1–3 · layers 6–17 · 2 cubes"."""
    step = result.example.last_step
    phrases = list(step.operation.phrases(step.subject))
    if result.can_compute(step):
        phrases += step.operation.computed_phrases(step.subject)
    return " · ".join(filter(None, phrases))


def caveat(result: Result) -> str:
    step = result.example.last_step
    return step.operation.caveat(step.subject) if result.can_compute(step) else ""
