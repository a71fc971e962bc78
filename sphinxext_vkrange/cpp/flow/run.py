"""The state of a run, which every part of the interpreter works on."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache, partial

from tree_sitter import Node

from ..parsing.declarators import all_declared
from ..parsing.definitions import ENTRY_POINTS, Class, Function
from ..parsing.relevance import Relevance
from ..parts import Location, Part
from ..recording.collector import Collector
from ..values import arithmetic
from ..values.datatypes import ANY, Type
from ..values.initialisers import convert
from ..values.model import Braces, Closure, Item, Place, Pointer, Slots, Struct, Value
from ..values.store import Changes, Mark


@dataclass(eq=False, slots=True)
class Target:
    """Where a `return`, a `break` or a `continue` leads."""

    mark: Mark
    #: The run's `open_branches` when the function, the loop or the round began.
    open_branches: int
    #: What each path that may have come here had changed, with its result.
    exits: list[tuple[Changes, Value]] = field(default_factory=list)
    #: How many events there were at the first of those.
    first_exit: int = 0
    #: The result, if the only path has come here.
    result: Value | None = None
    #: How many of its function's scopes are still open there.
    depth: int = 0


@dataclass(eq=False, slots=True)
class Frame:
    """One call of a function, or the top level."""

    function: Function | None
    #: The namespaces and the class around the code.
    prefix: str
    this: Struct
    scopes: list[Slots]
    returns: Target | None = None
    result_type: Type = ANY
    breaks: list[Target] = field(default_factory=list)
    continues: list[Target] = field(default_factory=list)
    #: The run's `open_branches` at the call.
    open_branches: int = 0
    #: The labels of the blocks that are running. None for one that has been passed.
    labels: dict[str, Target | None] = field(default_factory=dict)
    #: The `try` blocks that are running. None for one whose handlers only give up.
    catches: list[Target | None] = field(default_factory=list)


class Run(ABC):
    def __init__(self, collector: Collector, let: Mapping[str, Value]) -> None:
        self.collector, self.trace, self.store = collector, collector.trace, collector.store
        self.source, self.definitions = self.store.source, self.store.definitions
        self.declared_in = cache(partial(all_declared, self.source))
        self.relevance = Relevance(self.definitions)
        self.let = let
        #: The names in `let` that also replace a constant, each with whether the code has it.
        self.swept: dict[str, bool] = {}
        #: The places that have been given their value from `let`.
        self.supplied: set[tuple[int, Hashable]] = set()
        self.globals = Slots()
        #: What the code uses without declaring it: globals and members that are out of sight.
        self.undeclared = self.store.new(ANY)
        self.undeclared.slots.born = 0
        #: Those of them that an undecided `#if` does declare.
        self.declared_in_arms: set[str] = set()
        #: The `#if` of which only one platform's arm is followed.
        self.platform_choice: Node | None = None
        #: The loop that draws frames, while it runs, and whether this is one of its first rounds.
        self.frame_loop: Node | None = None
        self.is_usual_frame = False
        self.frames = [Frame(None, "", self.undeclared, [])]
        #: The path has ended, by a `return` or the like.
        self.has_left = False
        #: How many undecided branches and exits the path depends on.
        self.open_branches = 0
        #: How many statements and expressions are running, each inside the last.
        self.nesting = 0
        #: The statement in hand has parts that could not be parsed.
        self.is_garbled = False
        #: The end of the last expression statement. A call that ends there is made for its effect.
        self.statement_end = 0
        #: The offset of the top-level code or the function that the run started from.
        self.start = 0
        #: With `main` in sight, a function that nothing declares is a library's.
        self.has_main = False
        #: The run started from a function that nothing was seen to call.
        self.is_alone = False
        #: The functions that have run, and those of which some call was not followed, by offset.
        self.followed: set[int] = set()
        self.unfollowed: set[int] = set()
        #: The statements that have run, by offset.
        self.executed: set[int] = set()
        #: The last `throw` that was sure to run, and each part whose top level ends in one.
        self.last_throw: Location | None = None
        self.throws: dict[Part, Location] = {}
        #: Later blocks may go on with a loop that the code leaves open.
        self.is_in_group = False
        #: The code may be from inside a class of these files.
        self.contexts: Sequence[Part] = ()
        #: The first call of each function that is not in sight.
        self.undefined_calls: dict[str, Location] = {}
        self.lambdas: dict[int, Closure] = {}
        #: The objects with a destructor that no variable or field holds yet, by identity.
        self.temporaries: dict[Hashable, Struct] = {}
        #: The identities of those that went on to a container or a smart pointer.
        self.in_containers: set[Hashable] = set()
        #: What unseen code may have kept, by the variable of its object. None is for functions.
        self.kept: dict[Hashable, list[Item]] = {}
        #: Some of the program's own code has run without being followed.
        self.has_missed_calls = False
        #: For a name that several files have a `static` variable of: its key in each.
        self.file_statics: dict[str, dict[Part, str]] = {}
        #: The names that each function uses, with those of all that it may call.
        self.names_used: dict[tuple[tuple[int, ...], int], set[str]] = {}

    @abstractmethod
    def value(self, node: Node) -> Value: ...

    @abstractmethod
    def item(self, node: Node) -> Item:
        """A value, with its place if it has one."""

    @abstractmethod
    def execute(self, node: Node) -> None: ...

    @abstractmethod
    def end_scopes(self, depth: int) -> None:
        """Run the destructors of all but the first `depth` scopes."""

    @property
    def frame(self) -> Frame:
        return self.frames[-1]

    def truth(self, value: Value) -> bool | None:
        is_object = isinstance(value, Struct) and value.type.definition
        return arithmetic.truth(convert(self.store, value, Type("bool")) if is_object else value)

    def braces(self, node: Node) -> Braces:
        value = self.value(node)
        return value if isinstance(value, Braces) else Braces([], True, self.source.location(node))

    def type_named(self, written: str) -> Type:
        return self.store.types.named(written, self.frame.prefix)

    def variable(self, name: str) -> Place | None:
        """None if no declaration is in sight."""
        frame = self.frame
        for scope in reversed(frame.scopes):
            if name in scope:
                return referent(Place(scope, name))
        if (own := self.own_class()) and self.definitions.field_of(own, name):
            return referent(frame.this.at(name))
        if place := self._global(name):
            return place
        for spelling in self.definitions.spellings(name, frame.prefix):
            scope_name, _, last = spelling.rpartition("::")
            base = self.definitions.classes.get(scope_name)
            if own and base and last in base.fields and base in self.definitions.lineage(own):
                return referent(frame.this.at(last))
            if place := self._global(spelling):
                return place
        return None

    def _global(self, name: str) -> Place | None:
        for start in ("",) if name[:2] == "::" else self.definitions.prefixes(self.frame.prefix):
            if (full := start + name.removeprefix("::")) in self.globals:
                if keys := self.file_statics.get(full):
                    full = keys.get(self.store.location.part, full)
                return referent(Place(self.globals, full))
        return None

    def own_class(self) -> Class | None:
        """The class whose method is running. `this` may be of one that derives from it."""
        actual = self.frame.this.type.definition
        return actual and (self.definitions.class_around(self.frame.prefix) or actual)

    @property
    def is_from_start(self) -> bool:
        """Whether we have seen all that the program has done so far."""
        first = self.frames[1].function if len(self.frames) > 1 else None
        is_alone = first and first.node.start_byte == self.start and first.name not in ENTRY_POINTS
        return not (is_alone or self.has_missed_calls or self.store.last_elision)

    def new_variable(self, name: str) -> Place:
        if self.frame.scopes:
            return Place(self.frame.scopes[-1], name)
        return Place(self.globals, self.frame.prefix + name)

    @contextmanager
    def scope(self, is_unfinished: bool = False) -> Iterator[None]:
        """With `is_unfinished`, code out of sight may go on with what it declares."""
        scopes = self.frame.scopes
        scopes.append(variables := Slots(self.store.tick()))
        yield
        if not self.has_left:
            self.end_scopes(len(scopes) - 1)
        self.collector.leave_scope(variables, is_unfinished or self.has_left)
        scopes.pop()

    @contextmanager
    def inside(self, frame: Frame) -> Iterator[None]:
        store = self.store
        before = store.offset, store.location, self.is_garbled
        self.frames.append(frame)
        self.is_garbled = False
        yield
        self.frames.pop()
        store.offset, store.location, self.is_garbled = before

    def elide(self) -> None:
        """Some code is left out here."""
        self.store.last_elision = self.store.tick()

    def skip(self) -> None:
        """Some code that is in sight does not run."""
        self.collector.last_skip = self.store.tick()


def referent(place: Place) -> Place:
    """What a reference refers to. Any other place is itself."""
    slot = place.slots.get(place.key)
    if slot and isinstance(slot.value, Pointer) and slot.value.is_reference:
        return slot.value.place
    return place
