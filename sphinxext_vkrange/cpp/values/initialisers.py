"""Giving a value a type: braces, constructors and copies."""

from ...vulkan.registry import CHAINED, LAYOUTS
from ...vulkan.unknown import Unknown
from .model import Braces, Constant, Item, Place, Pointer, Struct, Tag, Value
from .reporting import attach_to_owner, mark_reported
from .store import Store
from .vocabulary import NESTED, STRUCTURES

#: A count that is an array's own length, as `sizeof`, `size()` or vulkan.hpp gives it.
ARRAY_LENGTH = Unknown(key="the length of an array")
#: Where `initialLayout` stands in the `vk::ImageCreateInfo` constructor that takes an array.
_LAYOUT_AFTER_ARRAY = 11


def as_scalar(value: Value) -> Value:
    while isinstance(value, Braces):
        if value.is_elided or len(value.items) > 1:
            return Unknown()
        value = value.items[0].value if value.items else 0
    return value


def convert(store: Store, value: Value, kind: str | None, is_hpp: bool = False) -> Value:
    """The value that a variable or a member of this type gets. None is any type."""
    if isinstance(value, Struct):
        copied = store.copy(value)
        mark_reported(store, value)
        if copied.type is None and kind:
            copied.type = kind
        return copied if not kind or copied.type == kind else store.new(kind, is_hpp)
    if kind is None:
        return value
    if not (kind in STRUCTURES or kind.endswith("[]")):
        return _unread_type(store, value, kind) if isinstance(value, Braces) else value
    if isinstance(value, Braces):
        if kind.endswith("[]"):
            return _array(store, value, kind, is_hpp)
        return _structure(store, value, kind, is_hpp)
    struct = store.new(kind, is_hpp)
    if isinstance(value, Unknown):
        struct.identity = value.key
    return struct


def _unread_type(store: Store, braces: Braces, kind: str) -> Value:
    """A number in braces, or a structure that matters only for what it points to."""
    may_be_number = len(braces.items) < 2 and not any(item.designators for item in braces.items)
    if may_be_number and f"Vk{kind}" not in CHAINED and "Info" not in kind:
        return as_scalar(braces)
    struct = store.new(kind)
    for index, item in enumerate(braces.items):
        key = item.designators[0] if len(item.designators) == 1 else index
        assign(store, Place(struct.slots, key, struct), item.value, item.line)
    if not braces.is_elided and "pNext" not in struct.slots and not store.is_cautious:
        is_whole = all(item.designators for item in braces.items)
        store.write(Place(struct.slots, "pNext", struct), 0 if is_whole else Unknown(), braces.line)
    return struct


def _array(store: Store, braces: Braces, kind: str, is_hpp: bool) -> Struct:
    items, element = braces.items, kind.removesuffix("[]")
    inner = items[0].value if len(items) == 1 else None
    if isinstance(inner, Braces) and inner.items and not inner.items[0].designators:
        are_whole = all(isinstance(it.value, Braces | Struct | Unknown) for it in inner.items)
        if element not in STRUCTURES or are_whole:
            return _array(store, inner, kind, is_hpp)  # The double braces of std::array.
    array = store.new(kind, is_hpp, is_zeroed=not braces.is_elided)
    if any(item.designators for item in items):
        return store.new(kind, is_hpp)
    for index, item in enumerate(items):
        assign(store, Place(array.slots, index, array), item.value, item.line)
    return array


def _member_order(kind: str, is_hpp: bool, items: list[Item]) -> tuple[str, ...]:
    members = STRUCTURES[kind]
    first = items[0].value if items else None
    if not is_hpp or members[0] != "sType" or isinstance(first, Tag) or items[0].designators:
        return members
    # A constructor has no sType, has pNext last, and may take an array for a count and a pointer.
    layout = items[_LAYOUT_AFTER_ARRAY].value if len(items) > _LAYOUT_AFTER_ARRAY else None
    takes_array = (isinstance(layout, Constant) and layout.kind is LAYOUTS) or (
        kind == "ImageFormatListCreateInfo" and not isinstance(first, int) and len(items) == 1
    )
    counts = ("queueFamilyIndexCount", "viewFormatCount") if takes_array else ()
    return (*(name for name in members[2:] if name not in counts), "pNext")


def _is_zero(items: list[Item]) -> bool:
    """Whether these are the braces of ``= {0}``."""
    return (
        len(items) == 1
        and not items[0].designators
        and type(items[0].value) is int
        and not items[0].value
    )


def _structure(store: Store, braces: Braces, kind: str, is_hpp: bool) -> Value:
    items = [] if _is_zero(braces.items) else list(braces.items)
    first = items[0] if items and not items[0].designators else None
    if first and isinstance(first.value, Struct):
        if first.value.type in ("Extent2D", None) and kind == "Extent3D" and len(items) == 2:
            sides = (store.member(first.value, side) for side in STRUCTURES["Extent2D"])
            items[:1] = [Item(side, first.line) for side in sides]
        elif len(items) == 1 and first.value.type in (kind, None):
            return convert(store, first.value, kind, is_hpp)
    elif first and isinstance(first.value, Unknown) and _may_be_whole(kind, items):
        return store.new(kind, is_hpp)
    struct = store.new(kind, is_hpp, is_zeroed=not braces.is_elided)
    struct.line = braces.line
    pending = list(reversed(items))
    if items:
        _fill(store, struct, pending, _member_order(kind, is_hpp, items))
    if kind == "ImageFormatListCreateInfo" and "pViewFormats" in struct.slots:
        struct.slots.setdefault(
            "viewFormatCount", struct.slots["pViewFormats"]._replace(value=ARRAY_LENGTH)
        )
    # With items left over, they did not go where we thought.
    return store.new(kind, is_hpp) if pending else struct


def _may_be_whole(kind: str, items: list[Item]) -> bool:
    """Whether an unknown first argument may be a structure that is copied."""
    return len(items) <= (2 if kind == "Extent3D" else 1)


def _fill(
    store: Store,
    struct: Struct,
    pending: list[Item],
    order: tuple[str, ...],
    is_inner: bool = False,
) -> None:
    """Take items off the end of `pending` for as long as the structure has room."""
    position = 0
    while pending:
        item, owner = pending[-1], struct
        if item.designators:
            if is_inner or item.designators[0] not in order:
                return
            position = order.index(item.designators[0])
            for name in item.designators[:-1]:
                if not isinstance(inner := store.member(owner, name), Struct):
                    return
                owner = inner
        elif position >= len(order):
            return
        name = item.designators[-1] if item.designators else order[position]
        inner = store.member(owner, name)
        if isinstance(inner, Struct) and isinstance(item.value, int) and not item.designators:
            # C lets the inner braces be left out.
            _fill(store, inner, pending, STRUCTURES[NESTED[name]], is_inner=True)
        else:
            assign(store, Place(owner.slots, name, owner), pending.pop().value, item.line)
        position += 1


def assign(store: Store, place: Place, value: Value, line: int) -> Value:
    """Store a value, as the type of what is there already."""
    owner, old = place.owner, place.slots.get(place.key)
    kind, is_hpp = None, bool(owner and owner.is_hpp)
    if old and isinstance(old.value, Struct):
        kind, is_hpp = old.value.type, old.value.is_hpp
    elif owner and owner.element_type is not None:
        kind = owner.element_type
    elif owner and owner.type is None and place.key == "subresourceRange":
        kind = NESTED["subresourceRange"]
    stored = convert(store, value, kind, is_hpp)
    if isinstance(stored, Braces) and (old or (owner and owner.type in STRUCTURES)):
        stored = as_scalar(stored)
    elif isinstance(stored, Braces):
        stored = _unread_type(store, stored, "") if stored.items else Unknown()
    replaced = old.value if old and isinstance(old.value, Struct) else None
    if replaced:
        mark_reported(store, replaced)
    store.write(place, stored, line)
    if isinstance(stored, Struct):
        stored.line = stored.line or line
        states = store.report_states
        if replaced:
            states[stored].is_unfinished = states[replaced].is_unfinished
        else:  # A variable with no declaration in sight is known to other code.
            states[stored].is_unfinished = owner is None and old is None
        attach_to_owner(store, stored, place)
    return stored


def elements(store: Store, value: Value, count: Value) -> list[Value] | None:
    """What a count and a pointer, or an array, hold. None if that is not known."""
    target = store.follow(value)
    start = 0
    if isinstance(value, Pointer) and value.place.owner and isinstance(value.place.key, int):
        target, start = value.place.owner, value.place.key
    if isinstance(count, int) and count == 0:
        return []
    if isinstance(target, Braces):
        return None if target.is_elided else [item.value for item in target.items]
    if not isinstance(target, Struct) or target.element_type is None:
        is_one = count is ARRAY_LENGTH or (isinstance(count, int) and count == 1)
        return [target] if is_one and not isinstance(target, Unknown) else None
    length = len([key for key in target.slots if isinstance(key, int)])
    if isinstance(count, int) and count <= max(length, 64):
        return [store.member(target, index) for index in range(start, start + count)]
    is_whole = (
        count is ARRAY_LENGTH and length > 0 and (store.is_zeroed(target) or store.is_cautious)
    )
    return [store.member(target, index) for index in range(start, length)] if is_whole else None
