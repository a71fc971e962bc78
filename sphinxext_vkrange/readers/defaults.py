"""A draft into an example: each operation builds its structure, with its defaults."""

from ..engine.example import Example, Step
from ..errors import ExampleError
from ..operations.registry import IMAGE
from ..schema.given import Given
from . import devices
from .drafts import Context, Draft, device_of


def build(draft: Draft, context: Context) -> Example:
    at_fault = "device"
    try:
        device = devices.build(device_of(draft, context))
        at_fault = draft.steps[0].operation.key if draft.steps else "image"
        if not draft.images:
            raise ExampleError("An example needs an `image`. For the defaults, write `image: {}`.")
        creations = {
            name: Step(IMAGE, IMAGE.build(Given(members, "image", device), {}), "image")
            for name, members in draft.images.items()
        }
        images = {name: step.subject for name, step in creations.items()}
        steps = []
        for step in draft.steps:
            at_fault = path = step.operation.key
            subject = step.operation.build(Given(step.members, path, device), images)
            steps.append(Step(step.operation, subject, path))
    except ExampleError as error:
        raise ExampleError(error.message, draft.line_of(at_fault)) from None
    return Example(device, creations, steps, draft.unread_structures)
