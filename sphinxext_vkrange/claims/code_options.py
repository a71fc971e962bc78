"""What an author says about some code."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..cpp.let import read_let
from ..cpp.parts import Location, Part, Reached
from ..cpp.recording.choices import Choice, leaves
from ..cpp.recording.schedule import Scheduled, records_in
from ..cpp.values.model import Value
from ..errors import ExampleError
from ..programs.examples import ExampleMaker
from ..programs.runner import Runner
from ..readers import devices
from ..readers.context import Context, device_of, read_device, read_image
from ..readers.drafts import UNKNOWN_IMAGE, Draft
from ..schema import values
from ..schema.members import Members
from ..schema.yaml_text import load
from ..vulkan.device import MAY_PRESENT
from ..words.wording import shorten
from . import expect
from .expect import Claim


def _read_images(data: object, context: Context) -> dict[str, Members]:
    if not isinstance(data, Mapping) or not data:
        raise values.expected("a mapping of names to images", data or None)
    images = {}
    for name, members in data.items():
        try:
            images["".join(str(name).split())] = read_image(members, {}, context)
        except ExampleError as error:
            raise ExampleError(f"{shorten(str(name))}: {error.message}") from None
    return images


@dataclass
class CodeOptions:
    """What an author says about the code."""

    context: Context
    image: Members = field(default_factory=UNKNOWN_IMAGE.copy)
    #: By the names of their variables.
    images: dict[str, Members] = field(default_factory=dict)
    device: Members | None = None
    let: dict[str, Value] = field(default_factory=dict)
    claim: Claim = expect.VALID
    #: The files that are only read for their definitions, and the group's earlier blocks.
    definitions: list[Part] = field(default_factory=list)
    earlier: list[Part] = field(default_factory=list)
    #: What the `#include`s of the code and of those lead to.
    reached: Reached = field(default_factory=Reached)
    is_in_group: bool = False
    #: The faults that those blocks have answered for, each with the line of its record.
    known_faults: frozenset[tuple[Location, str]] = frozenset()
    #: Like `let`, but these also replace a number that the code writes out.
    swept: dict[str, Value] = field(default_factory=dict)
    #: The one function to show.
    function: str = ""

    def read(self, name: str, value: object) -> None:
        """Take in "image", "images", "device", "let" or "expect", as YAML text or as data."""
        if value is None:
            return
        data = load(value) if isinstance(value, str) else value
        if name == "image":
            self.image = read_image(data, {}, self.context)
        elif name == "images":
            self.images = self.images | _read_images(data, self.context)
        elif name == "device":
            self.device = read_device(data, self.context)
            devices.build(self.device)  # A bad profile is this option's fault.
        elif name == "let":
            self.let = read_let(data)
        else:
            self.claim = expect.read(data, None).without_lines()


def _presents(steps: Sequence[Scheduled]) -> bool:
    if any(record.operation.key == "present" for record in records_in(steps)):
        return True
    members = (value for record in records_in(steps) for value in leaves(record.members))
    options = (
        it for each in members for it in (each.options if isinstance(each, Choice) else [each])
    )
    return any(isinstance(option, str) and option == "PRESENT_SRC" for option in options)


def device_for(steps: Sequence[Scheduled], given: CodeOptions) -> Members | None:
    is_unnamed = given.device is None and given.context.device is None
    return {"base": MAY_PRESENT} if is_unnamed and _presents(steps) else given.device


def run_records(steps: Sequence[Scheduled], given: CodeOptions, seen_from: Part) -> Runner:
    """Run them on the device and the image that the author names."""
    device = devices.build(device_of(Draft(device=device_for(steps, given)), given.context))
    runner = Runner(
        ExampleMaker(device, given.image, given.images, bool(given.context.sync)), seen_from
    )
    runner.run(steps)
    return runner
