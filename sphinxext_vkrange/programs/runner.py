"""The records of a program as the steps of one run, between which layouts may become unknown."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from ..cpp.parts import CodeError, Location, Part
from ..cpp.recording.events import Forget, Record, Restart
from ..cpp.recording.handles import ImageHandle
from ..cpp.recording.schedule import Scheduled
from ..engine.example import Example
from ..engine.findings import Finding
from ..engine.footprint import Footprint
from ..engine.run import Ongoing, Result
from ..engine.state import Access, Action, State
from ..engine.sync.effects import Effect, Ordering
from ..errors import MemberFault
from ..operations.registry import IMAGE
from ..operations.render_pass.operation import INSTANCES
from ..readers.drafts import nearest
from ..vulkan.image import Image
from ..vulkan.unknown import is_known
from .examples import ExampleMaker

#: With these, what we do not follow may write to an image.
_WRITABLE = ("STORAGE", "HOST_TRANSFER")


@dataclass(eq=False, slots=True)
class CheckedRecord:
    record: Record
    result: Result
    #: The lines that led to its submission.
    submitted_by: tuple[Location, ...]
    #: Its images, with the invalid ones last.
    handles: list[ImageHandle]

    @property
    def is_reported(self) -> bool:
        return not self.record.is_silent or (self.record.reports_faults and not self.result.valid)

    def location_of(self, member: str) -> Location:
        locations = dict(self.record.locations)
        for handle in self.handles:  # Invalid images come last, so that their lines win.
            locations |= handle.locations
        return nearest(locations, member) or self.record.location


@dataclass(slots=True)
class Moment:
    """A change to the state. One with no record only makes layouts unknown."""

    checked: CheckedRecord | None
    accesses: list[Access]

    @property
    def effects(self) -> list[Effect]:
        if self.checked is None:
            return [Ordering((), each.footprint, is_transition=None) for each in self.accesses]
        step = self.checked.result.example.steps[0]
        return step.operation.effects(step.subject)


def _may_be_written_unseen(image: Image) -> bool:
    is_linear = not is_known(image.tiling) or image.tiling != "OPTIMAL"
    return is_linear or not is_known(image.usage) or not image.usage.isdisjoint(_WRITABLE)


def _may_be_one(one: ImageHandle, other: ImageHandle) -> bool:
    are_siblings = one.batch is not None and one.batch is other.batch
    if are_siblings and not (one.is_any_of_batch or other.is_any_of_batch):
        return False
    is_unsure = (one.is_made_unseen or one.is_lost) and (other.is_made_unseen or other.is_lost)
    return is_unsure and (one.is_made_unseen or other.is_made_unseen)


class Runner:
    def __init__(self, examples: ExampleMaker, seen_from: Part) -> None:
        """A message names the file of any line that is not in that of `seen_from`."""
        self.examples, self._seen_from = examples, seen_from
        self.state = State(True, examples.is_sync)
        self.state.name_of_step, self.state.name_of = self._name_of_step, self._name_of
        self.checked: list[CheckedRecord] = []
        self.moments: list[Moment] = []
        #: The images of which some layout may be known.
        self._tracked: dict[ImageHandle, None] = {}
        #: Those whose layouts count for claims, but not for a later command.
        self._stale: set[ImageHandle] = set()
        #: For each image, the layouts that it may have been given under another handle.
        self._moved_as_other: dict[ImageHandle, set[str | None]] = {}
        #: Nothing has run yet that may have changed a layout.
        self._is_at_start = True

    def _name_of_step(self, index: int) -> str:
        checked = self.moments[index].checked if index < len(self.moments) else None
        if checked is None:
            return "this command"
        is_pass = checked.record.operation in INSTANCES
        return self._name_of("render pass" if is_pass else "barrier", index)

    def _name_of(self, noun: str, index: int) -> str:
        checked = self.moments[index].checked if index < len(self.moments) else None
        if checked is None:
            return f"this {noun}" if noun == "barrier" else f"the {noun} of this pass"
        record = checked.record
        words = f"the {noun} on {record.used_on.in_words(self._seen_from)}"
        if record.calls:
            words += f" (called from {record.calls[-1].location.in_words(self._seen_from)})"
        return words

    def _meet(self, handle: ImageHandle) -> None:
        if handle not in self.examples.creations:
            self.examples.creation(handle)
            self._tracked[handle] = None

    def _broken_in_all_variants(self, record: Record, state: State) -> list[Finding]:
        """The rules that are broken whichever of its few values each member has."""
        common: list[Finding] = []
        for index, picks in enumerate(self.examples.variants(record)):
            own_state = state if self.examples.has_plain_images(record) else State(False)
            # Each image has had its own variants tried where it was created.
            ongoing = Ongoing(
                own_state, len(self.moments), record.operation is IMAGE, is_trial=True
            )
            broken = Result(self.examples.example(record, picks), ongoing=ongoing).broken
            own_state.take_back(len(self.moments))
            rules = {finding.rule for finding in broken}
            common = [it for it in common if it.rule in rules] if index else broken
            if not common:
                break
        return common

    def _forget_order(self, handles: Sequence[ImageHandle] | None) -> None:
        if (tracker := self.state.tracker) and handles is None:
            tracker.forget(None)
        for handle in handles or ():
            if tracker and handle in self.examples.creations:
                tracker.forget(self.examples.creation(handle).subject)

    def _forget(self, handles: Sequence[ImageHandle]) -> None:
        accesses = []
        self._forget_order(handles)
        for handle in handles:
            if handle.members is not None or handle.is_made_unseen:
                self._meet(handle)
            if handle in self._tracked or handle in self._stale:
                self._tracked.pop(handle, None)
                self._stale.discard(handle)
                self._moved_as_other.pop(handle, None)
                image = self.examples.creation(handle).subject
                accesses.append(Access(Action.FORGET, Footprint.whole(image)))
        if accesses:
            for access in accesses:
                self.state.apply(len(self.moments), access)
            self.moments.append(Moment(None, accesses))

    def _affected(self, event: Forget) -> list[ImageHandle]:
        if event.images is None:
            self._is_at_start = False
            return list(self._tracked)
        if event.is_at_start and self._is_at_start:
            for handle in filter(self.examples.has_stated_layout, event.images):
                self._meet(handle)  # The author has said what earlier buffers leave.
            return [it for it in event.images if not self.examples.has_stated_layout(it)]
        return event.images

    def _forget_if_moved_as_other(self, record: Record, example: Example) -> None:
        """A barrier on an image that may be this one may have put it in the layout it needs."""
        handles = [it for it in record.images.values() if it in self._moved_as_other]
        if not handles:
            return
        step = example.steps[0]
        for access, handle in product(step.operation.accesses(step.subject), handles):
            layouts = self._moved_as_other.get(handle, set())
            is_own = self.examples.creation(handle).subject is access.footprint.image
            is_wanted = None in layouts or (is_known(access.layout) and access.layout in layouts)
            if is_own and is_wanted:
                self._forget([handle])

    def _note_move(self, record: Record, accesses: list[Access]) -> None:
        for handle in record.images.values() if record.is_move and self.state.tracker else ():
            if handle.is_made_unseen or handle.is_lost:  # It may order what another handle did.
                others = (it for it in self._tracked if it not in record.images.values())
                self._forget_order([it for it in others if _may_be_one(handle, it)])
        for handle, access in product(record.images.values(), accesses):
            self._tracked[handle] = None
            if access.action is Action.TRANSITION and (handle.is_made_unseen or handle.is_lost):
                layout = access.new_layout if is_known(access.new_layout) else None
                for other in self._tracked:
                    if other is not handle and _may_be_one(handle, other):
                        self._moved_as_other.setdefault(other, set()).add(layout)

    def _check(self, record: Record, example: Example, state: State) -> Result:
        """Apply it to the state, unless it breaks a rule."""
        broken_in_all = self._broken_in_all_variants(record, state)
        is_drawn = any(image.may_be_drawn_unseen for image in record.images.values())
        is_writable = any(_may_be_written_unseen(it.subject) for it in example.images.values())
        ongoing = Ongoing(state, len(self.moments), may_be_written_unseen=is_drawn or is_writable)
        result = Result(example, ongoing=ongoing)
        if result.valid and broken_in_all:
            state.take_back(len(self.moments))
            result.broken = broken_in_all
            result.keep_worst()
        result.state = self.state  # Facts about layouts are those at the end of the code.
        return result

    def _run(self, record: Record, submitted_by: tuple[Location, ...]) -> None:
        handles = list(self.examples.handles(record).values())
        for handle in handles:
            self._meet(handle)
        example, is_command = self.examples.example(record, {}), record.is_command
        if is_command:
            self._forget([handle for handle in record.images.values() if handle in self._stale])
            self._forget_if_moved_as_other(record, example)
        result = self._check(record, example, self.state if is_command else State(False))
        handles.sort(key=lambda it: self.examples.creation(it).subject in result.invalid_images)
        self.checked.append(checked := CheckedRecord(record, result, submitted_by, handles))
        if is_command:
            self._is_at_start = False
            self.moments.append(Moment(checked, result.accesses))
            self._note_move(record, result.accesses)
            if not result.valid and record.descriptor is None:
                self._stale.update(record.images.values())  # One fault should give one error.
            if not result.valid and record.is_move:
                self._forget_order(None)

    def rewind(self, last_moment: int) -> None:
        """Leave the state as that moment left it."""
        history, self.state = self.state.history, State(are_images_new=True)
        for moment, access in history:
            if moment <= last_moment:
                self.state.apply(moment, access)
        del self.moments[last_moment + 1 :]
        for checked in self.checked:
            checked.result.state = self.state

    def run(self, steps: Sequence[Scheduled]) -> None:
        for event, submitted_by in steps:
            if isinstance(event, Restart):
                self._stale.update(self._tracked)
                self._tracked.clear()
                self._forget_order(None)
            elif isinstance(event, Forget):
                self._forget_order(event.images)
                if not event.keeps_layouts:
                    self._forget(self._affected(event))
            elif event.operation.is_only_sync and not self.examples.is_sync:
                continue
            elif event.error is None and (event.is_move or not event.is_silent):
                try:
                    self._run(event, submitted_by)
                except MemberFault as fault:
                    event.error = CodeError(fault.message, event.location)
