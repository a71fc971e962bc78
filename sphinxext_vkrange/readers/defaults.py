"""A draft into an example: each operation builds its structure, with its defaults."""

from functools import lru_cache
from typing import Any

from ..engine.example import Example, Step
from ..engine.sync.effects import MASK_MEMBERS
from ..errors import ExampleError, MemberFault
from ..operations.registry import IMAGE
from ..schema.given import Given
from ..schema.members import Members
from ..vulkan.device import Device
from ..vulkan.image import Image
from ..vulkan.unknown import if_known
from . import devices
from .context import Context, device_of
from .drafts import Draft

_OF_ORDER = frozenset({*MASK_MEMBERS, "stage"})


@lru_cache(maxsize=256)  # Without it, a sweep over a view takes twice as long.
def _shared_image(members: tuple[tuple[str, Any], ...], path: str, device: Device) -> Image:
    return IMAGE.build(Given(dict(members), path, device), {})


def _image(members: Members, path: str, device: Device) -> Image:
    """Examples and cases with the same image get the same object, which is checked once."""
    # An unknown value cannot be a key of the cache.
    shared = if_known(lambda: _shared_image(tuple(members.items()), path, device))
    return shared or IMAGE.build(Given(members, path, device), {})


def _is_about_order(draft: Draft) -> bool:
    return any(
        step.operation.is_only_sync or not _OF_ORDER.isdisjoint(members)
        for step in draft.steps
        for members in (step.members, *step.members.get("dependencies", ()))
    )


def _build(draft: Draft, device: Device, is_sync: bool) -> Example:
    creations = {}
    for name, members in draft.images.items():
        path = draft.path_of_image(name)
        creations[name] = Step(IMAGE, _image(members, path, device), path)
    images = {name: step.subject for name, step in creations.items()}
    steps = []
    for index, step in enumerate(draft.steps):
        path = draft.path_of_step(index)
        given = Given(step.members, path, device)
        subject = step.operation.build(given, images)
        steps.append(Step(step.operation, subject, path, step.label, given.get("inside", "")))
    return Example(device, creations, steps, draft.unread_structures, draft.is_sequence, is_sync)


def build(draft: Draft, context: Context) -> Example:
    try:
        device = devices.build(device_of(draft, context))
    except ExampleError as error:
        raise ExampleError(error.message, draft.line_of("device")) from None
    if not draft.images:
        line = draft.line_of(draft.path_of_step(0) if draft.steps else "image")
        raise ExampleError(
            "An example needs an `image`. For the defaults, write `image: {}`.", line
        )
    is_sync = context.sync or _is_about_order(draft) if draft.sync is None else draft.sync
    try:
        return _build(draft, device, is_sync)
    except MemberFault as fault:
        raise ExampleError(fault.message, draft.line_of(fault.path)) from None
