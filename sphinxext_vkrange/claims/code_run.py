"""Running the records of a program through the rules, with one state for them all."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import prod

from ..cpp.parts import Part, line_in_words
from ..cpp.recording.choices import Choice, chosen, leaves
from ..cpp.recording.events import Forget, Record, Restart
from ..cpp.recording.handles import ImageHandle
from ..cpp.recording.schedule import Scheduled
from ..engine.example import Example, Step
from ..engine.findings import Finding, Findings
from ..engine.footprint import Footprint
from ..engine.run import Ongoing, Result
from ..engine.state import Access, Action, State
from ..errors import ExampleError, MemberFault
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
#: With these, what we do not follow may write to an image.
_WRITABLE = ("STORAGE", "COLOR_ATTACHMENT", "DEPTH_STENCIL_ATTACHMENT", "HOST_TRANSFER")

Picks = dict[Hashable, int]


@dataclass(eq=False, slots=True)
class CheckedRecord:
    """One run of a record."""

    record: Record
    draft: Draft
    result: Result
    #: The lines that led to its submission.
    submitted_by: tuple[int, ...]


@dataclass(slots=True)
class Moment:
    """A change to the state. One with no outcome only makes layouts unknown."""

    outcome: CheckedRecord | None
    accesses: list[Access]


def _may_be_written_unseen(image: Image) -> bool:
    is_linear = not is_known(image.tiling) or image.tiling != "OPTIMAL"
    return is_linear or not is_known(image.usage) or not image.usage.isdisjoint(_WRITABLE)


def _may_be_one(one: ImageHandle, other: ImageHandle) -> bool:
    if (
        one.batch
        and one.batch is other.batch
        and not (one.is_any_of_batch or other.is_any_of_batch)
    ):
        return False
    is_unsure = (one.is_made_unseen or one.is_lost) and (other.is_made_unseen or other.is_lost)
    return is_unsure and (one.is_made_unseen or other.is_made_unseen)


def _asks_for_a_depth_format(choice: Choice) -> bool:
    """No one of its formats may be guaranteed, but every device has some one of them."""
    names = set(map(str, choice.options))
    return any(names.issuperset(pair) for pair in guarantees.depth_pairs())


class Runner:
    def __init__(self, device: Device, unseen_image: Members, parts: Sequence[Part]) -> None:
        """`unseen_image` describes each image that the code does not create."""
        self.device, self._unseen_image, self._parts = device, unseen_image, parts
        self.state = State(are_images_new=True)
        self.state.name_of_step = self._name_of_step
        self.outcomes: list[CheckedRecord] = []
        self.moments: list[Moment] = []
        self.creations: dict[ImageHandle, Step] = {}
        self._of_images: dict[Image, Findings] = {}
        self._members: dict[ImageHandle, Members] = {}
        #: The images of which some layout may be known.
        self._tracked: dict[ImageHandle, None] = {}
        #: Those whose layouts count for claims, but not for a later command.
        self._stale: set[ImageHandle] = set()
        #: For each image, the layouts that it may have been given under another handle.
        self._moved_as_other: dict[ImageHandle, set[str | None]] = {}
        self._any_image = ImageHandle(is_made_unseen=True)

    def _name_of_step(self, index: int) -> str:
        outcome = self.moments[index].outcome
        assert outcome is not None
        record = outcome.record
        words = f"the barrier on {line_in_words(record.used_on, self._parts)}"
        if record.calls:
            words += f" (called from {line_in_words(record.calls[-1].line, self._parts)})"
        return words

    def _members_of(self, handle: ImageHandle) -> Members:
        if handle not in self._members:
            members = handle.members or (
                self._unseen_image if handle.is_made_unseen else UNKNOWN_IMAGE
            )
            if handle.is_made_unseen:
                members = {"currentLayout": UNKNOWN} | members
            # Two images are not alike in what we do not know of them.
            self._members[handle] = {
                name: Unknown(key=(handle, name)) if value is UNKNOWN else value
                for name, value in members.items()
            }
        return self._members[handle]

    def _creation(self, handle: ImageHandle, picks: Picks) -> Step:
        if picks or handle not in self.creations:
            members = chosen(self._members_of(handle), picks)
            step = Step(IMAGE, IMAGE.build(Given(members, "image", self.device), {}), "image")
            if picks:
                return step
            self.creations[handle], self._tracked[handle] = step, None
        return self.creations[handle]

    def _handles(self, record: Record) -> dict[str, ImageHandle]:
        if record.operation is IMAGE and not record.images:
            record.images = {ONLY_IMAGE: ImageHandle(members=record.members, lines=record.lines)}
        return record.images or {ONLY_IMAGE: self._any_image}

    def _example(self, record: Record, picks: Picks) -> tuple[Example, Members]:
        creations = {name: self._creation(it, picks) for name, it in self._handles(record).items()}
        operation, members, steps = record.operation, chosen(record.members, picks), []
        if operation is not IMAGE:
            images = {name: step.subject for name, step in creations.items()}
            subject = operation.build(Given(members, operation.key, self.device), images)
            steps.append(Step(operation, subject, operation.key))
        return Example(self.device, creations, steps, record.unread_structures), members

    def _draft(self, record: Record, members: Members) -> Draft:
        handles, lines = self._handles(record), dict(record.lines)
        # The findings of an image have the same paths whichever it is, so an invalid one counts.
        for handle in sorted(handles.values(), key=self._is_invalid):
            lines |= handle.lines
        images = {name: chosen(self._members_of(it), {}) for name, it in handles.items()}
        steps = () if record.operation is IMAGE else (StepDraft(record.operation, members),)
        return Draft(images, None, steps, lines, record.unread_structures)

    def _is_invalid(self, handle: ImageHandle) -> bool:
        findings = self._of_images.get(self.creations[handle].subject)
        return findings is not None and not findings.valid

    def _variants(self, record: Record) -> Iterator[Picks]:
        images = [self._members_of(handle) for handle in self._handles(record).values()]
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

    def _broken_in_all(self, record: Record, state: State) -> list[Finding]:
        """The rules that are broken whichever of its few values each member has."""
        common: list[Finding] = []
        has_plain_images = not any(
            isinstance(value, Choice)
            for handle in self._handles(record).values()
            for value in self._members_of(handle).values()
        )
        for index, picks in enumerate(self._variants(record)):
            variant = replace(record, members=chosen(record.members, picks))
            example = self._example(variant, {} if has_plain_images else picks)[0]
            # Each image has had its own variants tried where it was created.
            checked = [] if record.operation is IMAGE else example.images.values()
            of_images = {step.subject: Findings() for step in checked}
            own_state = state if has_plain_images else State(are_images_new=False)
            broken = Result(example, ongoing=Ongoing(own_state, of_images)).broken
            rules = {finding.rule for finding in broken}
            common = [it for it in common if it.rule in rules] if index else broken
            if not common:
                break
        return common

    def _forget(self, handles: Sequence[ImageHandle]) -> None:
        accesses = []
        for handle in handles:
            if handle.members is not None or handle.is_made_unseen:
                self._creation(handle, {})
            if handle in self._tracked or handle in self._stale:
                self._tracked.pop(handle, None)
                self._stale.discard(handle)
                self._moved_as_other.pop(handle, None)
                accesses.append(
                    Access(Action.FORGET, Footprint.whole(self.creations[handle].subject))
                )
        if accesses:
            for access in accesses:
                self.state.apply(len(self.moments), access)
            self.moments.append(Moment(None, accesses))

    def _forget_if_moved_as_other(self, record: Record, example: Example) -> None:
        """A barrier on an image that may be this one may have put it in the layout it needs."""
        handles = [it for it in record.images.values() if it in self._moved_as_other]
        if not handles:
            return
        step = example.steps[0]
        for access in step.operation.accesses(step.subject):
            for handle in handles:
                layouts = self._moved_as_other.get(handle, set())
                is_own = self.creations[handle].subject is access.footprint.image
                if is_own and (
                    None in layouts or (is_known(access.layout) and access.layout in layouts)
                ):
                    self._forget([handle])

    def _note_move(self, record: Record, accesses: list[Access]) -> None:
        for handle, access in product(record.images.values(), accesses):
            self._tracked[handle] = None
            if access.action is Action.TRANSITION and (handle.is_made_unseen or handle.is_lost):
                layout = access.new_layout if is_known(access.new_layout) else None
                for other in self._tracked:
                    if other is not handle and _may_be_one(handle, other):
                        self._moved_as_other.setdefault(other, set()).add(layout)

    def _run(self, record: Record, submitted_by: tuple[int, ...]) -> None:
        example, members = self._example(record, {})
        is_command = record.buffer is not None
        if is_command:
            self._forget([handle for handle in record.images.values() if handle in self._stale])
            self._forget_if_moved_as_other(record, example)
        state = self.state if is_command else State(are_images_new=False)
        result = Result(example, ongoing=Ongoing(state, self._of_images))
        if result.valid and (broken := self._broken_in_all(record, state)):
            result.broken = broken
            result.keep_worst()
        if any(_may_be_written_unseen(step.subject) for step in example.images.values()):
            result.notes.clear()
        outcome = CheckedRecord(record, self._draft(record, members), result, submitted_by)
        self.outcomes.append(outcome)
        if not is_command:
            result.state = self.state  # Facts about layouts are those at the end of the code.
            return
        for access in result.accesses if result.valid else ():
            self.state.apply(len(self.moments), access)
        self.moments.append(Moment(outcome, result.accesses))
        self._note_move(record, result.accesses)
        if not result.valid and record.descriptor is None:
            self._stale.update(record.images.values())  # One fault should give one error.

    def named_images(self) -> dict[str, Image]:
        """Each by the name of its variable, with a number if another has that too."""
        images: dict[str, Image] = {}
        seen = Counter[str]()
        for handle, step in self.creations.items():
            name = handle.name or "image"
            seen[name] += 1
            images[name if seen[name] == 1 else f"{name}-{seen[name]}"] = step.subject
        return images

    def run(self, steps: Sequence[Scheduled]) -> None:
        for event, submitted_by in steps:
            if isinstance(event, Restart):
                self._stale.update(self._tracked)
                self._tracked.clear()
            elif isinstance(event, Forget):
                self._forget(list(self._tracked) if event.images is None else event.images)
            elif event.error is None and (event.is_move or not event.is_silent):
                try:
                    self._run(event, submitted_by)
                except MemberFault as fault:
                    event.error = ExampleError(fault.message, event.line)
