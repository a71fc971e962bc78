"""Reading the parts of a YAML example onto a draft: its device, its images and its steps."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..errors import ExampleError
from ..operations.registry import OPERATIONS
from ..schema import values
from ..schema.members import Lines, Members, by_index, keyed, no_such_index
from ..schema.yaml_text import line_of
from ..words.wording import code, shorten
from .context import Context, read_device, read_image
from .drafts import ONLY_IMAGE, Draft, StepDraft

PARTS = ("image", "images", "device", "steps", "sync", *OPERATIONS)
STEP_LIMIT = 10_000
IMAGE_LIMIT = 256

_STEP_KEYS = (*OPERATIONS, "label", "expect")
_IMAGE_NAME = re.compile(r"[\w-]{1,60}")


def _read_images(draft: Draft, data: Any, context: Context) -> None:
    if not isinstance(data, Mapping) or not data:
        raise values.expected("a mapping of names to images", data or None)
    if len(data) > IMAGE_LIMIT:
        raise ExampleError(f"{len(data):,} images are past the limit of {IMAGE_LIMIT}.")
    draft.images = dict(draft.images)
    # An image may be made from one before it.
    named = {**context.images, **{name: Draft({name: it}) for name, it in draft.images.items()}}
    context = replace(context, images=named)
    for key, members in data.items():
        name, line = values.image_name(key), line_of(data, key)
        if not _IMAGE_NAME.fullmatch(name):
            message = f"`{shorten(name)}` cannot name an image. Use letters, digits, `_` and `-`."
            raise ExampleError(message, line)
        if line:
            draft.lines[f"images.{name}"] = line
        try:
            base = draft.images.get(name)
            draft.images[name] = read_image(members, draft.lines, context, base, f"images.{name}")
        except ExampleError as error:
            raise error.within(name, line) from None
        named[name] = Draft({name: draft.images[name]})


def _read_operation(key: str, data: Any, lines: Lines, path: str, base: Members) -> Members:
    operation = OPERATIONS[key]
    return operation.merged(base, operation.members.read(data, {}, lines, path))


def _read_step(data: Any, lines: Lines, path: str, base: StepDraft | None) -> StepDraft:
    given = keyed(data, _STEP_KEYS)
    keys = [key for key in given if key in OPERATIONS]
    if len(keys) > 1:
        message = f"A step has one operation, not {code(keys[:2])}. Start another step with `-`."
        raise ExampleError(message, given[keys[1]][1])
    if keys:
        (key,) = keys
        members, line = given[key]
        if line:
            lines[f"{path}.{key}"] = line
        if base is None or base.operation.key != key:
            base = StepDraft(OPERATIONS[key], {})
        try:
            members = _read_operation(key, members, lines, f"{path}.{key}", base.members)
        except ExampleError as error:
            raise error.within(key, line) from None
        base = StepDraft(base.operation, members, base.label, base.expect)
    elif base is None:
        raise ExampleError("A step needs an operation, such as `barrier` or `blitImage`.")
    if "label" in given:
        try:
            base = base._replace(label=shorten(values.text(given["label"][0], "a label"), 200))
        except ExampleError as error:
            raise error.within("label", given["label"][1]) from None
    return base._replace(expect=given["expect"]) if "expect" in given else base


def _read_steps(draft: Draft, data: Any) -> None:
    """A list replaces the steps. A mapping by their indexes, as a path makes it, changes some."""
    steps: list[StepDraft] = []
    if changes := by_index(data):
        steps = list(draft.steps)
        if (index := max(changes)) >= len(steps):
            raise no_such_index(index, len(steps), "step")
    elif not isinstance(data, list | tuple) or not data:
        raise values.expected("a list of steps, each starting with `-`", data or None)
    elif len(data) > STEP_LIMIT:
        raise ExampleError(f"{len(data):,} steps are past the limit of {STEP_LIMIT:,}.")
    for index, step in changes.items() if changes else enumerate(data):
        path, line = f"steps.{index}", line_of(data, index) or line_of(data, str(index))
        if line:
            draft.lines[path] = line
        try:
            if changes:
                steps[index] = _read_step(step, draft.lines, path, steps[index])
            else:
                steps.append(_read_step(step, draft.lines, path, None))
        except ExampleError as error:
            raise error.within(index, line) from None
    draft.steps, draft.is_sequence = tuple(steps), True


def _conflict(draft: Draft, part: str) -> str:
    """Why the part does not go with those that the draft has, if it does not."""
    if part in ("image", "images"):
        is_other_form = draft.images and (ONLY_IMAGE in draft.images) != (part == "image")
        return "Give `image` or `images`, not both." if is_other_form else ""
    if part in ("device", "sync") or not draft.steps:
        return ""
    present = "steps" if draft.is_sequence else draft.steps[0].operation.key
    if present == part:
        return ""
    if "steps" in (present, part):
        return f"Put `{part if present == 'steps' else present}` inside `steps`."
    return f"An example has one operation, not `{present}` and `{part}`. For more, use `steps`."


def merge(draft: Draft, part: str, data: Any, line: int | None, context: Context) -> None:
    """Read one of `PARTS` onto the draft."""
    if conflict := _conflict(draft, part):
        raise ExampleError(conflict, line)
    if line:
        draft.lines[part] = line
    try:
        if part == "image":
            base = draft.images.get(ONLY_IMAGE)
            draft.images = {ONLY_IMAGE: read_image(data, draft.lines, context, base)}
        elif part == "images":
            _read_images(draft, data, context)
        elif part == "device":
            draft.device = read_device(data, context, draft.device)
        elif part == "sync":
            draft.sync = values.boolean(data)
        elif part == "steps":
            _read_steps(draft, data)
        else:
            base = draft.steps[0].members if draft.steps else {}
            members = _read_operation(part, data, draft.lines, part, base)
            draft.steps = (StepDraft(OPERATIONS[part], members),)
    except ExampleError as error:
        raise error.within(part, line) from None
