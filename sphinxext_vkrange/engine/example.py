"""An example, ready to run: a device, its images, and a list of steps."""

from typing import Any, NamedTuple

from ..vulkan.device import Device
from ..vulkan.image import Image
from .operation import Operation


class Step(NamedTuple):
    operation: Operation[Any]
    #: The structure that the operation built.
    subject: Any
    #: Its place in the example, such as "view".
    path: str
    #: The author's words for it.
    label: str = ""
    #: What the command is recorded in.
    inside: str = ""


class Example(NamedTuple):
    device: Device
    #: The step that creates each image, by the image's name.
    images: dict[str, Step]
    steps: list[Step]
    #: Structures in a pNext chain that the example format has no members for.
    unread_structures: tuple[str, ...] = ()
    #: It has `steps`, rather than one operation on images whose past is unknown.
    is_sequence: bool = False
    #: Masks and hazards are checked.
    is_sync: bool = False

    @property
    def all_steps(self) -> list[Step]:
        return [*self.images.values(), *self.steps]

    def name_of(self, image: Image) -> str:
        return next(name for name, step in self.images.items() if step.subject is image)

    @property
    def last_step(self) -> Step:
        return self.steps[-1] if self.steps else next(reversed(self.images.values()))
