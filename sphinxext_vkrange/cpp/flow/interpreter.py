"""Where a run starts: at the top level, at `main`, and in each function that those never reach."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from itertools import groupby

from tree_sitter import Node

from ..parsing.definitions import Function
from ..recording.collector import Collector
from ..recording.handles import ImageHandle
from ..values.datatypes import Type
from ..values.model import Handle, Slots, Struct, Value
from ..values.store import Mark
from . import expressions, functions, lifetimes, objects, paths, statements
from .run import Run


class Interpreter(Run):
    def __init__(self, collector: Collector, let: Mapping[str, Value]) -> None:
        super().__init__(collector, let)
        self.store.instantiate = partial(objects.instantiate, self)
        self.store.convert_object = partial(objects.convert_object, self)

    value = expressions.value_of
    item = expressions.item
    execute = statements.execute
    end_scopes = lifetimes.end_scopes

    def top_level(self, root: Node) -> None:
        """A snippet may be the inside of a function, so it may return. The next block runs on."""
        position = root.start_byte
        for part, nodes in groupby(root.named_children, lambda it: self.source.location(it).part):
            self.frame.returns = returns = paths.target(self)
            for node in nodes:
                self.start = node.start_byte
                if not self.has_left:
                    self.last_throw = None
                    statements.execute_all(self, [node], position)
                position = node.end_byte
            for result in (returns.result, *(result for _changes, result in returns.exits)):
                if result is not None:
                    self.collector.leave(result, is_unfinished=True)
            paths.land(self, returns)
            if self.has_left and self.last_throw:
                self.throws[part] = self.last_throw
            self.has_left = False
        statements.execute_all(self, [], position, root.end_byte)

    def leave_globals(self, is_unfinished: bool) -> None:
        self.collector.leave_scope(self.globals, is_unfinished)
        self.collector.leave(self.undeclared, is_unfinished=True)

    def _call_with_unknowns(
        self, function: Function, this: Struct, captured: Slots | None = None
    ) -> Value:
        self.start = function.node.start_byte
        self.store.offset, self.store.location = self.start, self.source.location(function.node)
        items = functions.unknown_arguments(self, function)
        result = functions.invoke(self, function, this, items, captured)
        self.has_left = False
        self.collector.leave(result, is_unfinished=True)
        return result

    def _uncalled_lambdas(self) -> None:
        """They may run at any time, so only the constants that they capture are known."""
        while self.lambdas:
            closure = self.lambdas.pop(next(iter(self.lambdas)))
            if closure.function.node.start_byte not in self.followed:
                self.trace.restart()
                constants = Slots()
                constants |= {
                    name: slot for name, slot in closure.captured.items() if slot.is_const
                }
                with self._apart(closure.this):
                    self._call_with_unknowns(closure.function, closure.this, constants)

    def main(self, bodies: list[Function]) -> None:
        """Each platform may have its own entry point. The others only lead to the same code."""
        entries = [it for it in bodies if it.is_entry_point]
        self.followed.update(it.node.start_byte for it in entries if self.relevance.only_calls(it))
        for function in ([it for it in entries if it.name == "main"] or entries)[-1:]:
            self.has_main, self.start = True, function.node.start_byte
            self.store.location = self.source.location(function.node)
            functions.invoke(
                self, function, self.undeclared, functions.unknown_arguments(self, function)
            )
            self.has_left = False

    def _is_object(self, struct: Struct) -> bool:
        return struct is self.undeclared or struct.type.definition is not None

    def _leave_outliving(self, mark: Mark, result: Value) -> None:
        """What the function has stored outside itself goes on where we cannot see it."""
        store = self.store
        changes = list(store.changes_since(mark).values())
        for value in (result, *(slot.value for _place, slot in changes)):
            for each in store.reachable(value) if not isinstance(value, int) else ():
                if isinstance(each, ImageHandle):
                    each.outlives_run = True
        outermost: dict[Struct, None] = {}
        for place, slot in changes:
            struct = slot.value if isinstance(slot.value, Struct) else place.owner
            while struct and struct.parent and not self._is_object(struct.parent):
                struct = struct.parent
            if struct and not self._is_object(struct):
                outermost[struct] = None
        for struct in outermost:
            self.collector.leave(struct, is_unfinished=True)

    @contextmanager
    def _apart(self, this: Struct) -> Iterator[None]:
        """Code that may run at any time knows no variable from outside, and changes none for us."""
        store, mark = self.store, self.store.mark()
        store.forget_known(this.slots, this, with_handles=not store.policy.shares_handles)
        yield
        changes = store.changes_since(mark) if store.policy.shares_handles else {}
        store.undo(mark)
        # A page's later blocks go on with the images that its functions make.
        for place, slot in changes.values():
            if isinstance(slot.value, Handle):
                store.put(place, slot)

    def _alone(self, function: Function) -> None:
        store, this = self.store, self.undeclared
        self.trace.restart()
        self.is_alone = True
        own = self.definitions.class_around(function.prefix)
        if own and not store.policy.shares_handles:
            this = store.new(Type(own.name, definition=own))
        with self._apart(this):
            mark = store.mark()
            self._leave_outliving(mark, self._call_with_unknowns(function, this))
        self._uncalled_lambdas()
        self.is_alone = False

    def _forget_globals(self) -> None:
        store = self.store
        store.forget_known(self.globals, None, with_handles=not store.policy.shares_handles)
        store.forget_known(
            self.undeclared.slots, self.undeclared, with_handles=not store.policy.shares_handles
        )

    def let_images_outlive_run(self) -> None:
        """A snippet may put commands beside an image's creation that come much later."""
        for image in self.trace.images:
            image.outlives_run = True

    def forget_structures(self, keeps_unused: bool = False) -> None:
        """With `keeps_unused`, but for those that the code declares and Vulkan has yet to get."""
        for slots in (self.globals, self.undeclared.slots):
            for slot in list(slots.values()):
                struct = slot.value
                if isinstance(struct, Struct) and not slot.is_const and struct.type.kind:
                    is_kept = keeps_unused and slots is self.globals and not struct.used_at
                    if not is_kept:
                        self.store.forget(struct)

    def end_block(self, keeps_unused: bool = False) -> None:
        """The prose between two blocks may say anything, so plain variables do not last."""
        self.let_images_outlive_run()
        self.trace.restart()
        self.elide()
        self.has_main = self.store.policy.is_whole_program
        self.forget_structures(keeps_unused)
        self._forget_globals()

    def others(self, bodies: list[Function], is_whole: bool = False) -> None:
        """Those that nothing calls come first, since they reach the rest with known values.

        `is_whole` says that the run so far is the whole program, so these do not touch its images.
        """
        followed = [image for image in self.trace.images if is_whole and not image.is_lost]
        self._forget_globals()
        for image in followed:
            image.is_lost = False
        self._uncalled_lambdas()
        for function in sorted(
            filter(self.relevance.may_report, bodies), key=self.relevance.is_called
        ):
            if function.node.start_byte not in self.followed:
                self._alone(function)
        done: set[int] = set()
        while pending := sorted(self.unfollowed - done):
            done.update(pending)
            for start in pending:
                unfollowed = self.definitions.bodies.get(start)
                if unfollowed and self.relevance.may_report(unfollowed):
                    self._alone(unfollowed)
