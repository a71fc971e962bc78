"""Variables and structures as they stand at one point in a run."""

from collections.abc import Callable, Hashable, Iterator
from typing import NamedTuple

from ...vulkan.unknown import Unknown
from ..parsing.definitions import Definitions
from ..parts import NOWHERE, Location
from .arithmetic import cast
from .budget import Budget
from .datatypes import ANY, STRUCTURES, Type, Types, member_type, require_member, vulkan_type
from .model import (
    FILLED_BY,
    HIDDEN,
    LENGTH,
    ZEROED,
    Braces,
    Closure,
    Either,
    Handle,
    Item,
    MemberKey,
    Place,
    Pointer,
    Slot,
    Slots,
    Struct,
    UnknownIndex,
    Unset,
    Value,
    Word,
    temporary,
)
from .policy import Policy

_MOST_DEPTH = 8
_EMPTY = Slot(0)
_NUMBERS, _HANDLES = (int, float, Either, Word), (Handle, Pointer, Unset)
_OF_VULKAN = {"sType", "subresourceRange", "imageType"}

#: The slots that a path has changed, each by its container's id and its key.
Changes = dict[tuple[int, Hashable], tuple[Place, Slot]]


class Mark(NamedTuple):
    """A moment to which the store can go back."""

    position: int
    clock: int


class Store:
    def __init__(self, definitions: Definitions, policy: Policy) -> None:
        self.source = definitions.source
        self.definitions = definitions
        self.types = Types(definitions)
        self.budget = Budget(self.source.size)
        self.spend = self.budget.spend
        self.policy = policy
        #: The offset and the line that the run has reached.
        self.offset, self.location = 0, NOWHERE
        self.clock = 0
        #: When the run last passed an elision.
        self.last_elision = 0
        #: What unknown pointers lead to, by their keys.
        self.heap = Slots()
        #: Makes an object of a class in sight, which takes running its constructor.
        self.instantiate: Callable[[Type, Braces], Value] = lambda kind, _given: self.new(kind)
        #: Converts from or to a class in sight. None if no code of the class takes part.
        self.convert_object: Callable[[Value, Type], Value | None] = lambda _value, _kind: None
        #: The functions that an unknown value may be.
        self.lost_closures: dict[int, Closure] = {}
        self._journal: list[tuple[Place, Slot | None]] = []

    def tick(self) -> int:
        self.clock += 1
        return self.clock

    def new(self, kind: Type, is_zeroed: bool = False) -> Struct:
        self.spend(2)
        struct = Struct(kind, Slots(self.tick()), self.location, self.offset)
        struct.slots[ZEROED] = Slot(self.clock if is_zeroed else Unknown())
        if len(kind.arguments) == 2 and kind.arguments[1].isdecimal():
            struct.slots[LENGTH] = Slot(int(kind.arguments[1]), is_const=True)
        return struct

    def arguments(self, *values: Value) -> Braces:
        """For a call that the code only implies, such as a default constructor's."""
        items = [Item(value, self.location) for value in values]
        return Braces(items, False, self.location, is_call=True)

    def pointer_to(self, value: Value) -> Pointer:
        if isinstance(value, Struct) and value.type.element is not None:
            return Pointer(value.at(0))
        return Pointer(temporary(value, self.tick()))

    # Reading

    def type_at(self, place: Place) -> Type:
        slot, owner = place.slots.get(place.key), place.owner
        if slot and slot.type is not None:
            return slot.type
        if owner is None or place.key in HIDDEN:
            return ANY
        if owner.type.element is not None:
            return owner.type.element
        if isinstance(place.key, int) and place.key < len(owner.type.parts):
            return owner.type.parts[place.key]
        if owner.type.kind in STRUCTURES and isinstance(place.key, str):
            return member_type(owner.type.kind, place.key, owner.type.is_hpp)
        if (own := owner.type.definition) and (field := self.definitions.field_of(own, place.key)):
            return self.types.of(field, f"{own.name}::")
        is_range = place.key == "subresourceRange"
        return vulkan_type("ImageSubresourceRange") if is_range else ANY

    def read(self, place: Place) -> Value:
        slot, owner = place.slots.get(place.key), place.owner
        if slot is None:
            return self._omitted(owner, place) if owner else Unknown(key=place.key)
        value = slot.value
        if slot.is_shared:
            self.forget(value)
            return value if isinstance(value, Struct) else Unknown()
        if slot.stamp < self.last_elision and not slot.is_const and not isinstance(value, Struct):
            # The elided code may have set up a structure anew for its next use.
            if owner and 0 < owner.used_at < self.last_elision:
                return Unknown()
            # An object with a name but no type in sight may be one of Vulkan's structures.
            may_be_vulkans = owner is not None and (
                owner.type.kind in STRUCTURES or (owner.type == ANY and owner.key is not None)
            )
            is_kept = may_be_vulkans or self.policy.numbers_survive_elisions
            if not is_kept and isinstance(value, int | float | Either):
                return Unknown()
        return value

    def require_member(self, struct: Struct, name: str, location: Location) -> None:
        if self.policy.checks_member_names:
            require_member(struct.type, name, location)

    def item_at(self, place: Place, location: Location | None = None) -> Item:
        return Item(self.read(place), location or self.location, (), place)

    def result_as_item(self, result: Value, location: Location | None = None) -> Item:
        """A call gives a reference where its function returns one."""
        if isinstance(result, Pointer) and result.is_reference:
            return self.item_at(result.place, location)
        return Item(result, location or self.location)

    def member(self, struct: Struct, name: Hashable) -> Value:
        return self.read(struct.at(name))

    def zeroed_since(self, struct: Struct) -> int | None:
        while ZEROED not in struct.slots and struct.parent:
            struct = struct.parent
        since = struct.slots.get(ZEROED, Slot(Unknown())).value
        return since if isinstance(since, int) and since > self.last_elision else None

    def _omitted(self, owner: Struct, place: Place) -> Value:
        key, kind = place.key, self.type_at(place)
        source = owner.slots.get(FILLED_BY, _EMPTY).value
        if isinstance(source, Handle) and key not in HIDDEN:
            return source.element(key)
        is_any_element = isinstance(key, UnknownIndex)
        if kind.has_members and key not in HIDDEN:
            part = self.settle(place, kind, MemberKey(owner.identity, key))
            if kind.starts_empty:
                if not is_any_element and self.zeroed_since(owner):
                    part.slots[LENGTH] = Slot(0)
            elif not is_any_element or owner.parts() == [part]:
                del part.slots[ZEROED]  # It is zero for as long as its owner is.
            return part
        is_typed = owner.type.kind in STRUCTURES or owner.type.element is not None
        is_typed = is_typed or (owner.type.definition is not None and kind != ANY)
        may_be_zero = is_typed and not is_any_element and key not in HIDDEN
        # Other members may be filled in later, but code tests `sType` to see whether any are.
        is_tag = key == "sType" and self.policy.is_whole_program
        if (
            may_be_zero
            and (self.policy.unset_is_zero or owner.is_complete or is_tag)
            and self.zeroed_since(owner)
        ):
            return cast(1 if owner.type.is_hpp and key == "samples" else 0, kind.name)
        return Unknown(key=MemberKey(owner.identity, key))

    def settle(self, place: Place, kind: Type, identity: Hashable) -> Struct:
        """Make the structure that an unknown value stood for. That is no change to the place."""
        struct = self.new(kind)
        struct.identity, struct.slots.born = identity, place.slots.born
        if owner := place.owner:
            struct.parent, struct.used_at = owner, owner.used_at
            struct.is_complete = owner.is_complete
            if owner.type.element is None:
                struct.location = owner.location
        place.slots[place.key] = place.slots.get(place.key, _EMPTY)._replace(value=struct, stamp=0)
        struct.key, struct.reported_until = place.key, self.clock
        return struct

    def follow(self, value: Value) -> Value:
        """What a pointer or a reference leads to."""
        for _ in range(_MOST_DEPTH):
            if not isinstance(value, Pointer):
                return value
            value = self.read(value.place)
        return Unknown()

    def reachable(self, value: Value) -> Iterator[Value]:
        """A value, and all that it holds or points to."""
        pending, seen = [value], set()
        while pending:
            self.spend()
            yield (value := pending.pop())
            if isinstance(value, Pointer):
                owner, key = value.place.owner, value.place.key
                slot = value.place.slots.get(key, _EMPTY)
                target = owner if owner and isinstance(key, int) else slot.value
                if (id(value.place.slots), key) not in seen:
                    seen.add((id(value.place.slots), key))
                    pending.append(target)
            elif isinstance(value, Braces):
                pending += [item.value for item in reversed(value.items)]
            elif isinstance(value, Struct | Closure) and (id(value), None) not in seen:
                seen.add((id(value), None))
                slots = value.slots if isinstance(value, Struct) else value.captured
                pending += [slot.value for slot in reversed(slots.values())]
            elif (
                isinstance(value, Unknown) and value.key in self.heap and (0, value.key) not in seen
            ):
                seen.add((0, value.key))
                pending.append(self.heap[value.key].value)

    # Writing

    def complete(self, value: Value) -> None:
        """Note that Vulkan is given a value, with all that it holds and points to."""
        if not self.policy.unset_is_zero:
            for each in self.reachable(value):
                if isinstance(each, Struct):
                    each.is_complete = True

    def put(self, place: Place, slot: Slot) -> None:
        self._journal.append((place, place.slots.get(place.key)))
        place.slots[place.key] = slot

    def write(self, place: Place, value: Value, location: Location) -> None:
        old = place.slots.get(place.key, _EMPTY)
        self.put(place, Slot(value, location, self.tick(), old.is_const, old.is_shared, old.type))
        if isinstance(value, Struct):
            value.parent, value.key = place.owner, place.key
        self.forget_aliases(place)

    def forget_aliases(self, place: Place) -> None:
        """An unknown index may be any other, so a change under one is a change under them all."""
        owner, key = place.owner, place.key
        path: tuple[Hashable, ...] = ()
        while owner and len(path) < _MOST_DEPTH:
            if owner.has_unknown_index and key not in HIDDEN:
                self.spend(len(owner.slots))
                for other in [each for each in owner.slots if each != key and each not in HIDDEN]:
                    if isinstance(key, UnknownIndex) or isinstance(other, UnknownIndex):
                        self._forget_within(owner.at(other), path)
                if isinstance(key, UnknownIndex):
                    self._forget_later_elements(owner)
            key, path = owner.key, (key, *path)
            owner = owner.parent

    def _forget_later_elements(self, array: Struct) -> None:
        """Those that exist keep their zeros. Those that are first read from now on have none."""
        if since := self.zeroed_since(array):
            for part in array.parts():
                part.slots.setdefault(ZEROED, Slot(since))
            self.put(array.at(ZEROED), Slot(Unknown()))
        if FILLED_BY in array.slots:
            self.forget_at(array.at(FILLED_BY))

    def _forget_within(self, place: Place, path: tuple[Hashable, ...]) -> None:
        for key in path:
            if isinstance(struct := self.read(place), Struct):
                place = struct.at(key)
        self.forget_at(place)

    def copy(self, struct: Struct, depth: int = 0) -> Struct:
        self.spend(2 + len(struct.slots))
        copied = Struct(struct.type, Slots(self.tick()), struct.location, struct.origin)
        copied.identity, copied.has_exact_class = struct.identity, struct.has_exact_class
        copied.has_unknown_index, copied.used_at = struct.has_unknown_index, struct.used_at
        for key, slot in struct.slots.items():
            if isinstance(slot.value, Struct):
                part = self.copy(slot.value, depth + 1) if depth < _MOST_DEPTH else Unknown()
                if isinstance(part, Struct):
                    part.parent, part.key = copied, key
                slot = slot._replace(value=part)
            copied.slots[key] = slot
        if depth == 0:
            copied.slots[ZEROED] = Slot(self.zeroed_since(struct) or Unknown())
        if struct.may_be_moved:
            self._forget_owned(struct)
        return copied

    def _forget_owned(self, moved: Struct) -> None:
        if moved.type.is_vector or moved.type.is_map:
            self.forget_known(moved.slots, moved, with_handles=False)
        for key, slot in list(moved.slots.items()):
            if isinstance(slot.value, Struct):
                self._forget_owned(slot.value)
            elif self.type_at(moved.at(key)).is_smart:
                self.forget_at(moved.at(key))

    def overwrite(self, old: Struct, new: Struct) -> None:
        """Assign member by member, so that what points into a structure goes on doing so."""
        for key in {**old.slots, **new.slots}:
            was, slot = old.slots.get(key, _EMPTY), new.slots.get(key)
            value = self.member(new, key)
            if key == ZEROED:
                value = self.zeroed_since(new) or Unknown()
            if (
                isinstance(was.value, Struct)
                and isinstance(value, Struct)
                and not value.type.element
            ):
                self.overwrite(was.value, value)
            else:
                self.write(old.at(key), value, slot.location if slot else new.location)
        old.identity, old.location = new.identity, new.location
        old.has_unknown_index |= new.has_unknown_index

    # Forgetting

    def lose(self, value: Value) -> None:
        """Note that the handles in a value go where we cannot follow them."""
        if isinstance(value, Handle | Struct | Pointer | Braces | Closure):
            for each in self.reachable(value):
                if isinstance(each, Handle):
                    each.is_lost = True
                elif isinstance(each, Closure):
                    self.lost_closures[each.function.node.start_byte] = each

    def forget_omitted(self, struct: Struct) -> None:
        self.put(struct.at(ZEROED), Slot(Unknown()))
        for part in struct.parts():
            self.forget_omitted(part)

    def forget(self, value: Value) -> None:
        """Make all of a structure unknown."""
        if isinstance(value, Struct):
            self.spend(len(value.slots))
            value.identity = object()
            for key in {*value.slots, ZEROED}:
                self.forget_at(value.at(key))

    def forget_at(self, place: Place) -> None:
        slot = place.slots.get(place.key) or Slot(Unknown(), self.location)
        if isinstance(slot.value, Struct):
            self.forget(slot.value)
        elif not slot.is_const:
            if isinstance(slot.value, Handle):
                slot.value.is_lost = True
            elif isinstance(slot.value, Closure):
                self.lose(slot.value)
            self.put(place, slot._replace(value=Unknown(), stamp=0))

    def forget_known(
        self, slots: Slots, owner: Struct | None, with_handles: bool, only: set[str] | None = None
    ) -> None:
        """Forget the numbers in some variables or members, and in their parts."""
        self.spend(1 + len(slots) // 8)
        for key, slot in list(slots.items()):
            value = slot.value
            if slot.is_const or type(value) is Unknown or (only is not None and key not in only):
                continue
            if isinstance(value, Struct):
                # A structure that a snippet is filling in is its own, wherever it is declared.
                is_filled_in = value.type.is_filled_in_for_vulkan
                if with_handles or not (is_filled_in or value.slots.keys() & _OF_VULKAN):
                    self.forget_known(value.slots, value, with_handles)
            elif isinstance(value, _NUMBERS) or (with_handles and isinstance(value, _HANDLES)):
                self.lose(value)
                self.forget_at(Place(slots, key, owner))

    # Going back

    def mark(self) -> Mark:
        return Mark(len(self._journal), self.tick())

    def changes_since(self, mark: Mark) -> Changes:
        """Of the places that were there at the mark."""
        entries = self._journal[mark.position :]
        self.spend(len(entries) // 4)
        return {
            (id(place.slots), place.key): (place, place.slots[place.key])
            for place, _old in entries
            if place.slots.born < mark.clock and place.key in place.slots
        }

    def undo(self, mark: Mark) -> None:
        """What was made since the mark stays as it is, since a path's result may hold it."""
        for place, slot in reversed(self._journal[mark.position :]):
            if place.slots.born < mark.clock:
                if slot is None:
                    place.slots.pop(place.key, None)
                else:
                    place.slots[place.key] = slot
        del self._journal[mark.position :]

    def tidy(self, mark: Mark) -> None:
        """Drop what no earlier mark needs, such as the locals of a call that has ended."""
        entries = self._journal[mark.position :]
        self._journal[mark.position :] = [it for it in entries if it[0].slots.born < mark.clock]
