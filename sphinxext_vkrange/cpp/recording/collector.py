"""When a structure gets a report: where it is used, or else where its scope ends."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ...errors import ExampleError
from ...readers.drafts import Draft
from ..parsing.source import TooComplex
from ..values.model import Braces, Occurrence, Struct, Value
from ..values.reporting import has_unreported_changes, mark_reported
from ..values.store import Scope, Store
from ..values.vocabulary import CHECKED_STRUCTURES
from .export import export, type_of

_MOST_REPORTS = 10_000


class Collector:
    def __init__(self, store: Store) -> None:
        self.store = store
        self.occurrences: list[Occurrence] = []
        #: True during the first pass over a loop, which only finds out what the loop changes.
        self.is_dry_run = False

    def _occurrence(
        self, order: int, label: str, line: int, make: Callable[[], Draft | None]
    ) -> Occurrence | None:
        self.store.spend(60)
        try:
            draft = make()
        except TooComplex:
            raise
        except ExampleError as error:
            return Occurrence(order, label, line, None, error)
        return Occurrence(order, label, line, draft) if draft else None

    def _add(self, occurrence: Occurrence | None) -> None:
        if occurrence and not self.is_dry_run:
            self.occurrences.append(occurrence)
            if len(self.occurrences) > _MOST_REPORTS:
                raise TooComplex(
                    f"The code has more than {_MOST_REPORTS:,} structures.", occurrence.line
                )

    def add_call(self, label: str, make: Callable[[], Draft | None]) -> None:
        self._add(self._occurrence(self.store.tick(), label, self.store.line, make))

    def _as_it_stands(self, struct: Struct) -> Occurrence | None:
        is_repeat = self.store.report_states[struct].last_report is not None
        order = self.store.tick() if is_repeat else struct.created_at
        return self._occurrence(order, struct.name, struct.line, lambda: export(self.store, struct))

    def checked_structures_in(self, value: Value, depth: int = 0) -> Iterator[Struct]:
        """The structures to check that a value is, holds or points to."""
        self.store.spend()
        value = self.store.follow(value)
        if isinstance(value, Struct) and type_of(value) in CHECKED_STRUCTURES:
            yield value
        elif isinstance(value, Struct | Braces) and depth < 3:
            parts = value.items if isinstance(value, Braces) else list(value.slots.values())
            for part in parts:
                yield from self.checked_structures_in(part.value, depth + 1)

    def use(self, struct: Struct) -> Draft | None:
        """Report a structure that Vulkan is given."""
        occurrence = self._as_it_stands(struct)
        draft = occurrence.draft if occurrence else None
        if not self.is_dry_run:
            state = self.store.report_states[struct]
            if draft is None or not state.last_report or not draft.is_same_as(state.last_report):
                self._add(occurrence)
            state.last_report = draft
            mark_reported(self.store, struct)
        return draft

    def _report_as_passed_to_helper(self, struct: Struct) -> None:
        """Report how a helper got the structure, since Vulkan has not been given it since."""
        state = self.store.report_states[struct]
        self._add(state.as_passed_to_helper)
        state.as_passed_to_helper = None

    def pass_to_unseen_code(self, struct: Struct) -> None:
        """Give a structure to code that we cannot see, which may use it or fill it in."""
        self.store.forget_omitted(struct)
        if not self.is_dry_run and has_unreported_changes(self.store, struct):
            self._report_as_passed_to_helper(struct)
            occurrence = self._as_it_stands(struct)
            mark_reported(self.store, struct)
            self.store.report_states[struct].as_passed_to_helper = occurrence

    def _report_if_unused(self, struct: Struct) -> None:
        is_changed = has_unreported_changes(self.store, struct)
        if self.store.report_states[struct].is_unfinished:
            self.store.forget_omitted(struct)
        if type_of(struct) in CHECKED_STRUCTURES:
            self._report_as_passed_to_helper(struct)
            if is_changed:
                self.use(struct)
        elif struct.type is None and is_changed:
            # With no type in sight, a range is all that its member names vouch for.
            slot = struct.slots.get("subresourceRange")
            if slot and isinstance(slot.value, Struct):
                slot.value.name = f"{struct.name}.subresourceRange"
                self._report_if_unused(slot.value)

    @contextmanager
    def scope(self, end: int, is_function: bool = False) -> Iterator[None]:
        """A scope that lasts until the offset `end`."""
        self.store.scopes.append(scope := Scope(is_function))
        yield
        self.store.offset = max(self.store.offset, end)
        if not self.is_dry_run:
            for struct in list(scope.structs):
                self._report_if_unused(struct)
        self.store.scopes.pop()
