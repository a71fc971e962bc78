"""The layout and the contents of each subresource, from step to step."""

from collections.abc import Callable, Iterator
from enum import Enum, auto
from typing import Any, NamedTuple

from ..vulkan.image import Image
from ..vulkan.unknown import is_known
from .footprint import Footprint
from .intervals import Intervals
from .rule import RuleSet
from .sync.tracker import Tracker

WRITTEN, UNDEFINED = "written", "undefined"


class Condition(NamedTuple):
    """The state of one subresource. None is unknown."""

    layout: str | None
    #: `WRITTEN` or `UNDEFINED`.
    contents: str | None


class Action(Enum):
    READ = auto()
    WRITE = auto()
    TRANSITION = auto()
    #: Code that we cannot see may have done anything.
    FORGET = auto()


class Access(NamedTuple):
    """What a step does to some subresources."""

    action: Action
    footprint: Footprint
    #: The layout that they have to be in. None if any will do.
    layout: str | None = None
    #: The member that names that layout, from the operation down.
    member: str = ""
    #: The rule that they are in it.
    rules: RuleSet[Any] | None = None
    #: All that the member may name, if few layouts suit the command.
    allowed: tuple[str, ...] = ()
    #: For a transition. Both halves of an ownership transfer name it, so they may be in it already.
    new_layout: str | None = None
    may_be_repeat: bool = False
    #: What has to be in the layout, if that is more than it reads or writes.
    whole_view: Footprint | None = None
    #: For a write: what it leaves is not kept, as with a `storeOp` of `DONT_CARE`. None if unknown.
    discards: bool | None = False
    #: For a transition that surely transfers ownership: the two queue families.
    families: tuple[int, ...] = ()
    #: For a transition to the layout that it starts from.
    changes_nothing: bool = False


class Stretch(NamedTuple):
    """Layers of one aspect and level that are in the same condition."""

    aspect: str
    level: int
    layers: range
    condition: Condition


def _first_condition(image: Image, is_new: bool) -> Condition:
    if image.current_layout is not None:
        layout = image.current_layout if is_known(image.current_layout) else None
        return Condition(layout, UNDEFINED if layout == "UNDEFINED" else None)
    if not is_new or not is_known(image.initial_layout):
        return Condition(None, None)
    layout = image.initial_layout
    return Condition(layout, UNDEFINED if layout == "UNDEFINED" else WRITTEN)


def _change(access: Access) -> Callable[[Condition], Condition]:
    if access.action is Action.FORGET:
        return lambda _old: Condition(None, None)
    if access.action is Action.WRITE:
        contents = {False: WRITTEN, True: UNDEFINED, None: None}[access.discards]
        return lambda old: Condition(old.layout, contents)
    new_layout = access.new_layout if is_known(access.new_layout) else None
    if not is_known(access.layout):  # It may be a transition from `UNDEFINED`.
        return lambda old: Condition(new_layout, UNDEFINED if old.contents == UNDEFINED else None)
    if access.layout == "UNDEFINED":
        return lambda _old: Condition(new_layout, UNDEFINED)
    return lambda old: Condition(new_layout, old.contents)


def _either(one: Condition, other: Condition) -> Condition:
    return Condition(
        one.layout if one.layout == other.layout else None,
        one.contents if one.contents == other.contents else None,
    )


class State:
    """Kept as intervals of layers, so that its cost does not grow with their number."""

    def __init__(self, are_images_new: bool, is_sync: bool = False) -> None:
        #: Whether an image with no `currentLayout` is in its `initialLayout`.
        self.are_images_new = are_images_new
        self._rows: dict[tuple[Image, str, int], Intervals[Condition]] = {}
        #: Each access so far, with the index of its step.
        self.history: list[tuple[int, Access]] = []
        #: What the last step has replaced, so that it can be taken back.
        self._replaced: list[tuple[Intervals[Condition], list[tuple[range, Condition]]]] = []
        #: How a message names the step with an index.
        self.name_of_step: Callable[[int], str] = "step {}".format
        #: How it names a part of that step, such as its "barrier".
        self.name_of: Callable[[str, int], str] = "the {} of step {}".format
        #: None unless hazards are checked.
        self.tracker = Tracker() if is_sync else None

    def _row(self, image: Image, aspect: str, level: int) -> Intervals[Condition]:
        if (row := self._rows.get((image, aspect, level))) is None:
            first = _first_condition(image, self.are_images_new)
            row = self._rows[image, aspect, level] = Intervals(first)
        return row

    def runs(self, footprint: Footprint, certain: bool = False) -> Iterator[Stretch]:
        """The conditions of all that the footprint may cover, or only of what it surely does."""
        levels, layers = footprint.levels, footprint.layers
        if certain and not footprint.are_aspects_known:
            return
        for aspect in footprint.aspects:
            for level in levels.certain if certain else levels.possible:
                span = footprint.at_level(layers.certain if certain else layers.possible, level)
                for run, condition in self._row(footprint.image, aspect, level).within(span):
                    yield Stretch(aspect, level, run, condition)

    def apply(self, step: int, access: Access) -> None:
        if self.history and self.history[-1][0] != step:
            self._replaced.clear()
        self.history.append((step, access))
        if access.action is Action.READ or access.changes_nothing:
            return
        footprint, change = access.footprint, _change(access)
        levels, layers = footprint.levels, footprint.layers
        sure_levels = levels.possible if levels.is_exact else levels.certain
        sure_layers = layers.possible if layers.is_exact else layers.certain
        is_exact, first = footprint.is_exact, _first_condition(footprint.image, self.are_images_new)
        changes_new_rows = change(first) != first
        for aspect in footprint.aspects:
            for level in levels.possible:
                if not changes_new_rows and (footprint.image, aspect, level) not in self._rows:
                    continue
                row = self._row(footprint.image, aspect, level)
                if footprint.are_aspects_known and level in sure_levels:
                    self._replaced.append((row, row.update(sure_layers, change)))
                if not is_exact:
                    before = row.update(layers.possible, lambda old: _either(old, change(old)))
                    self._replaced.append((row, before))

    def take_back(self, step: int) -> None:
        """Undo the accesses of the last step, if it is this one."""
        if not self.history or self.history[-1][0] != step:
            return
        while self.history and self.history[-1][0] == step:
            self.history.pop()
        while self._replaced:
            row, before = self._replaced.pop()
            for layers, condition in before:
                row.set(layers, condition)

    def last_transition(self, image: Image, run: Stretch) -> int | None:
        """The step that put the first of the run in its layout. None if it started there."""
        for step, access in reversed(self.history):
            touched = access.footprint
            if (
                access.action is Action.TRANSITION
                and not access.changes_nothing
                and touched.image is image
                and run.aspect in touched.aspects
                and run.level in touched.levels.possible
                and run.layers.start in touched.layers.possible
            ):
                return int(step)
        return None


class Replay:
    """The state after any step. Asking in the order of the steps applies each only once."""

    def __init__(self, final: State) -> None:
        self._final = final
        self._state = State(final.are_images_new)

    def after(self, step: int) -> State:
        if self._state.history and self._state.history[-1][0] > step:
            self._state = State(self._final.are_images_new)
        history, applied = self._final.history, self._state.history
        while len(applied) < len(history) and history[len(applied)][0] <= step:
            self._state.apply(*history[len(applied)])
        return self._state
