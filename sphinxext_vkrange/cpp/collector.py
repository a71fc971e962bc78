"""When a structure gets a report: where it is used, or else where its scope ends."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..errors import ExampleError
from ..readers.drafts import Draft
from .export import export, type_of
from .initialisers import settle
from .model import Braces, Found, Struct, Value
from .source import TooComplex
from .store import Memory, Scope
from .vocabulary import SUBJECTS

_MOST_REPORTS = 10_000


class Reporter:
    def __init__(self, memory: Memory) -> None:
        self.memory = memory
        self.found: list[Found] = []
        #: True during the first pass over a loop, which only finds out what the loop changes.
        self.is_silent = False

    def _attempt(
        self, order: int, label: str, line: int, make: Callable[[], Draft | None]
    ) -> Found | None:
        self.memory.step(60)
        try:
            draft = make()
        except TooComplex:
            raise
        except ExampleError as error:
            return Found(order, label, line, None, error)
        return Found(order, label, line, draft) if draft else None

    def _add(self, found: Found | None) -> None:
        if found and not self.is_silent:
            self.found.append(found)
            if len(self.found) > _MOST_REPORTS:
                raise TooComplex(
                    f"The code has more than {_MOST_REPORTS:,} structures.", found.line
                )

    def add_call(self, label: str, make: Callable[[], Draft | None]) -> None:
        self._add(self._attempt(self.memory.tick(), label, self.memory.line, make))

    def _as_it_stands(self, struct: Struct) -> Found | None:
        order = self.memory.tick() if struct.reported else struct.born
        return self._attempt(order, struct.name, struct.line, lambda: export(self.memory, struct))

    def subjects_in(self, value: Value, depth: int = 0) -> Iterator[Struct]:
        """The structures to check that a value is, holds or points to."""
        self.memory.step()
        value = self.memory.follow(value)
        if isinstance(value, Struct) and type_of(value) in SUBJECTS:
            yield value
        elif isinstance(value, Struct | Braces) and depth < 3:
            parts = value.items if isinstance(value, Braces) else list(value.slots.values())
            for part in parts:
                yield from self.subjects_in(part.value, depth + 1)

    def use(self, struct: Struct) -> Draft | None:
        """Report a structure that Vulkan is given."""
        found = self._as_it_stands(struct)
        draft = found.draft if found else None
        if not self.is_silent:
            if draft is None or draft != struct.reported:
                self._add(found)
            struct.reported = draft
            settle(self.memory, struct)
        return draft

    def _release(self, struct: Struct) -> None:
        """Report how a helper got the structure, since Vulkan has not been given it since."""
        self._add(struct.handed_over)
        struct.handed_over = None

    def hand_over(self, struct: Struct) -> None:
        """Give a structure to code that we cannot see, which may use it or fill it in."""
        self.memory.forget_omitted(struct)
        if not self.is_silent and struct.newest > struct.settled:
            self._release(struct)
            found = self._as_it_stands(struct)
            settle(self.memory, struct)
            struct.handed_over = found

    def _flush(self, struct: Struct) -> None:
        is_changed = struct.newest > struct.settled
        if struct.is_unfinished:
            self.memory.forget_omitted(struct)
        if type_of(struct) in SUBJECTS:
            self._release(struct)
            if is_changed:
                self.use(struct)
        elif struct.type is None and is_changed:
            # With no type in sight, a range is all that its member names vouch for.
            slot = struct.slots.get("subresourceRange")
            if slot and isinstance(slot.value, Struct):
                slot.value.name = f"{struct.name}.subresourceRange"
                self._flush(slot.value)

    @contextmanager
    def scope(self, end: int, is_function: bool = False) -> Iterator[None]:
        """A scope that lasts until the offset `end`."""
        self.memory.scopes.append(scope := Scope(is_function))
        yield
        self.memory.offset = max(self.memory.offset, end)
        for struct in () if self.is_silent else list(scope.structs):
            self._flush(struct)
        self.memory.scopes.pop()
