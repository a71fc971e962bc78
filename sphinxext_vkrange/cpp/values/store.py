"""Variables and structures as they stand at one point in the code."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field

from ...readers.drafts import Draft
from ...vulkan.unknown import Unknown
from ..parsing.source import Source, TooComplex
from .model import ZEROED, Braces, Occurrence, Place, Pointer, Slot, Slots, Struct, Value
from .vocabulary import NESTED, STRUCTURES

_MOST_COPIED_DEPTH = 4
_UNDECLARED = Slot(0)


@dataclass(slots=True)
class Scope:
    #: From inside a function, only the constants of the scopes around it can be trusted.
    is_function: bool = False
    variables: Slots = field(default_factory=dict)
    #: What was built here, to be reported at the end unless something uses it first.
    structs: list[Struct] = field(default_factory=list)


@dataclass(slots=True)
class ReportState:
    """How far the reporting of one structure has come."""

    #: Assignments up to this stamp need no report of their own.
    reported_until: int = 0
    last_report: Draft | None = None
    #: How it was when a helper got it. That is its report if nothing uses it later.
    as_passed_to_helper: Occurrence | None = None
    #: Code out of sight may go on filling it in.
    is_unfinished: bool = False
    #: The scope at whose end it is reported.
    scope: Scope | None = None


class Store:
    def __init__(self, source: Source, is_cautious: bool) -> None:
        self.source = source
        #: Whether what the code does not show is unknown even without an elision.
        self.is_cautious = is_cautious
        self.scopes: list[Scope] = []
        self.report_states: defaultdict[Struct, ReportState] = defaultdict(ReportState)
        #: The offset and the line that reading has reached.
        self.offset, self.line = 0, 1
        self.clock = 0
        #: The time of the latest call to a helper.
        self.last_helper = 0
        self._budget = 100_000 + 3 * source.root.end_byte // 2
        self._undo: list[tuple[Place, Slot | None]] | None = None

    def spend(self, cost: int = 1) -> None:
        """Count work against the budget, which grows with the size of the code."""
        self._budget -= cost
        if self._budget < 0:
            raise TooComplex("The code is too involved to follow.", self.line)

    def tick(self) -> int:
        self.clock += 1
        return self.clock

    def variable(self, name: str) -> Place:
        """Where a name lives. One with no declaration in sight belongs to the function."""
        function = None
        for scope in reversed(self.scopes):
            slot = scope.variables.get(name)
            if slot and (function is None or slot.is_const):
                return Place(scope.variables, name)
            if scope.is_function and function is None:
                function = scope
        return Place((function or self.scopes[0]).variables, name)

    def mark_shared(self, place: Place) -> None:
        """Note an assignment that may be to a variable outside the function."""
        if place.owner is None and place.key not in place.slots:
            for scope in self.scopes:
                if slot := scope.variables.get(place.key):
                    scope.variables[place.key] = slot._replace(is_shared=True)
                    self.forget(slot.value)

    def read(self, place: Place) -> Value:
        slot = place.slots.get(place.key)
        if slot is None:
            return self._omitted(place.owner, place.key) if place.owner else Unknown(key=place.key)
        value = slot.value
        if place.owner is None and not slot.is_const:
            if slot.is_shared:
                self.forget(value)
                return value if isinstance(value, Struct) else Unknown()
            is_past_an_elision = self.is_cautious and self.source.elides(
                slot.offset + 1, self.offset
            )
            is_past_a_helper = not slot.is_declared and slot.stamp < self.last_helper
            if (is_past_an_elision or is_past_a_helper) and isinstance(value, int):
                return Unknown()
        return value

    def member(self, struct: Struct, name: Hashable) -> Value:
        return self.read(Place(struct.slots, name, struct))

    def is_zeroed(self, struct: Struct) -> bool:
        slot = struct.slots.get(ZEROED)
        if slot is None or not isinstance(slot.value, int) or self.is_cautious:
            return False
        return not self.source.elides(slot.value + 1, self.offset)

    def scope_of_element(self, array: Struct, index: Hashable) -> Scope:
        """An element lasts as long as its array, but an unknown index only as long as its scope."""
        scope = self.report_states[array].scope
        return scope if scope and isinstance(index, int) else self.scopes[-1]

    def _omitted(self, struct: Struct, name: Hashable) -> Value:
        if struct.element_type in STRUCTURES:
            element = self.new(struct.element_type, struct.is_hpp, self.is_zeroed(struct))
            element.name = struct.element_name(name)
            self.scope_of_element(struct, name).structs.append(element)
            struct.slots[name] = Slot(element, struct.line)
            return element
        if struct.type in STRUCTURES and self.is_zeroed(struct):
            return 1 if struct.is_hpp and name == "samples" else 0
        return Unknown(key=(struct.identity, name))

    def follow(self, value: Value) -> Value:
        """What a pointer or a reference leads to."""
        for _ in range(8):
            if not isinstance(value, Pointer):
                return value
            value = self.read(value.place)
        return Unknown()

    def put(self, place: Place, slot: Slot) -> None:
        if self._undo is not None:
            self._undo.append((place, place.slots.get(place.key)))
        place.slots[place.key] = slot

    def declare(self, place: Place, value: Value, line: int, is_const: bool) -> None:
        self.put(place, Slot(value, line, self.tick(), is_const, self.offset, is_declared=True))

    def write(self, place: Place, value: Value, line: int) -> None:
        old = place.slots.get(place.key, _UNDECLARED)
        self.put(place, old._replace(value=value, line=line, stamp=self.tick(), offset=self.offset))

    def new(self, kind: str | None, is_hpp: bool = False, is_zeroed: bool = False) -> Struct:
        self.spend(4)
        struct = Struct(kind, is_hpp, self.line, created_at=self.tick())
        if is_zeroed:
            struct.slots[ZEROED] = Slot(self.offset, self.line, struct.created_at)
        for name in STRUCTURES.get(kind or "", ()):
            if name in NESTED:
                struct.slots[name] = Slot(self.new(NESTED[name], is_hpp, is_zeroed), self.line)
        return struct

    def copy(self, struct: Struct, depth: int = 0) -> Struct:
        self.spend(2 + 2 * len(struct.slots))
        copied = Struct(
            struct.type, struct.is_hpp, struct.line, {}, name=struct.name, created_at=self.tick()
        )
        copied.identity = struct.identity
        for key, slot in struct.slots.items():
            value = slot.value
            if isinstance(value, Struct):
                value = self.copy(value, depth + 1) if depth < _MOST_COPIED_DEPTH else Unknown()
            elif key == ZEROED:
                value = self.offset if self.is_zeroed(struct) else Unknown()
            copied.slots[key] = slot._replace(value=value)
        return copied

    def forget_omitted(self, struct: Struct) -> None:
        self.put(Place(struct.slots, ZEROED, struct), Slot(Unknown()))
        for slot in list(struct.slots.values()):
            if isinstance(slot.value, Struct):
                self.forget_omitted(slot.value)

    def forget(self, value: Value) -> None:
        """Make all of a structure, or of those between braces, unknown."""
        if isinstance(value, Braces):
            for item in value.items:
                self.forget(self.follow(item.value))
        elif isinstance(value, Struct):
            self.spend(len(value.slots))
            value.identity = object()
            for key in list(value.slots):
                self.forget_at(Place(value.slots, key, value))

    def forget_at(self, place: Place) -> None:
        slot = place.slots.get(place.key) or Slot(Unknown(), self.line)
        if isinstance(slot.value, Struct):
            self.forget(slot.value)
        elif not slot.is_const:
            self.put(place, slot._replace(value=Unknown(), stamp=0))

    def alternatives(self, paths: Iterable[Callable[[], object]]) -> None:
        """Read paths of which any may run. Whatever one of them changes is unknown afterwards."""
        outer, changed = self._undo, {}
        for path in paths:
            undo: list[tuple[Place, Slot | None]] = []
            self._undo = undo
            path()
            self.spend(len(undo))
            for place, slot in reversed(undo):
                changed[id(place.slots), place.key] = place
                if slot is None:
                    place.slots.pop(place.key, None)
                else:
                    place.slots[place.key] = slot
        self._undo = outer
        for place in changed.values():
            self.forget_at(place)
