"""A record of a program as an example of one step, once for each value that it may have."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from itertools import product
from math import prod

from ..cpp.parts import as_written
from ..cpp.recording.choices import Choice, chosen, leaves
from ..cpp.recording.events import Record
from ..cpp.recording.handles import ImageHandle
from ..engine.example import Example, Step
from ..operations.registry import IMAGE
from ..readers.drafts import ONLY_IMAGE, UNKNOWN_IMAGE, Draft, StepDraft
from ..schema.given import Given
from ..schema.members import Members
from ..schema.values import UNKNOWN
from ..vulkan import guarantees
from ..vulkan.device import Device
from ..vulkan.formats import Format
from ..vulkan.image import Image
from ..vulkan.unknown import Unknown, is_known

_MOST_VARIANTS = 64
#: For each member that has one of a few values, the index of one.
Picks = dict[Hashable, int]


def _asks_for_a_depth_format(choice: Choice) -> bool:
    """No one of its formats may be guaranteed, but every device has some one of them."""
    names = set(map(str, choice.options))
    return any(names.issuperset(pair) for pair in guarantees.depth_pairs())


class ExampleMaker:
    def __init__(
        self, device: Device, unseen_image: Members, named: Mapping[str, Members], is_sync: bool
    ) -> None:
        """Each image that the code does not create is in `named`, or else is `unseen_image`."""
        self.device, self._unseen_image, self._named = device, unseen_image, named
        self.is_sync = is_sync
        #: The step that creates each image so far.
        self.creations: dict[ImageHandle, Step] = {}
        self._members: dict[ImageHandle, Members] = {}
        self._any_image = ImageHandle(is_made_unseen=True)

    def _members_of(self, handle: ImageHandle) -> Members:
        if handle not in self._members:
            members = handle.members or UNKNOWN_IMAGE
            if handle.is_made_unseen:
                described = self._named.get(handle.name, self._unseen_image)
                members = {"currentLayout": UNKNOWN} | (handle.members or described)
            # Two images are not alike in what we do not know of them.
            self._members[handle] = {
                name: Unknown(key=(handle, name)) if value is UNKNOWN else value
                for name, value in members.items()
            }
        return self._members[handle]

    def has_stated_layout(self, handle: ImageHandle) -> bool:
        return handle.is_made_unseen and is_known(self._members_of(handle)["currentLayout"])

    def _new_creation(self, handle: ImageHandle, picks: Picks) -> Step:
        members = chosen(self._members_of(handle), picks)
        return Step(IMAGE, IMAGE.build(Given(members, "image", self.device), {}), "image")

    def creation(self, handle: ImageHandle) -> Step:
        if handle not in self.creations:
            self.creations[handle] = self._new_creation(handle, {})
        return self.creations[handle]

    def handles(self, record: Record) -> dict[str, ImageHandle]:
        """A structure that names no image is checked on the one that the author describes."""
        if record.operation is IMAGE and not record.images:
            handle = ImageHandle(members=record.members, locations=record.locations)
            record.images = {ONLY_IMAGE: handle}
        if record.operation.is_only_sync:
            return record.images
        return record.images or {ONLY_IMAGE: self._any_image}

    def has_plain_images(self, record: Record) -> bool:
        """Whether no member of its images has one of a few values."""
        images = map(self._members_of, self.handles(record).values())
        return not any(isinstance(value, Choice) for image in images for value in image.values())

    def example(self, record: Record, picks: Picks) -> Example:
        is_plain = not picks or self.has_plain_images(record)
        creations = {
            name: self.creation(handle) if is_plain else self._new_creation(handle, picks)
            for name, handle in self.handles(record).items()
        }
        operation, steps = record.operation, []
        if operation is not IMAGE:
            images = {name: step.subject for name, step in creations.items()}
            given = Given(chosen(record.members, picks), operation.key, self.device)
            subject = operation.build(given, images)
            steps.append(Step(operation, subject, operation.key, inside=given.get("inside", "")))
        return Example(
            self.device, creations, steps, record.unread_structures, is_sync=self.is_sync
        )

    def draft(self, record: Record) -> Draft:
        """The record as it would be written in YAML."""
        handles, operation = self.handles(record), record.operation
        images = {name: chosen(self._members_of(it), {}) for name, it in handles.items()}
        steps = () if operation is IMAGE else (StepDraft(operation, chosen(record.members, {})),)
        return Draft(images, None, steps, unread_structures=record.unread_structures)

    def variants(self, record: Record) -> Iterator[Picks]:
        """Each combination of the values that its members may have. None if they are too many."""
        images = [self._members_of(handle) for handle in self.handles(record).values()]
        values = leaves((record.members, *images))
        has_format = any(isinstance(each, Format) for each in values)
        choices = {
            each.key: len(each.options)
            for each in values
            if isinstance(each, Choice)
            and not (each.is_sample and has_format)
            and not (self.device.is_minimum and _asks_for_a_depth_format(each))
        }
        if choices and prod(choices.values()) <= _MOST_VARIANTS:
            for indexes in product(*map(range, choices.values())):
                yield dict(zip(choices, indexes, strict=True))

    def named_images(self) -> dict[str, Image]:
        """Each by the name of its variable, with a number if another has that too."""
        images: dict[str, Image] = {}
        seen = Counter[str]()
        for handle, step in self.creations.items():
            name = as_written(handle.name) or "image"
            seen[name] += 1
            images[name if seen[name] == 1 else f"{name}-{seen[name]}"] = step.subject
        return images
