"""An example, ready to run: a device, its images, and a list of steps."""

from typing import Any, NamedTuple

from ..vulkan.device import Device
from .operation import Operation


class Step(NamedTuple):
    operation: Operation[Any]
    #: The structure that the operation built.
    subject: Any
    #: Its place in the example, such as "view".
    path: str


class Example(NamedTuple):
    device: Device
    #: The step that creates each image, by the image's name.
    images: dict[str, Step]
    steps: list[Step]
    #: Structures in a pNext chain that the example format has no members for.
    unread_structures: tuple[str, ...] = ()

    @property
    def all_steps(self) -> list[Step]:
        return [*self.images.values(), *self.steps]

    @property
    def last_step(self) -> Step:
        return self.steps[-1] if self.steps else next(reversed(self.images.values()))
