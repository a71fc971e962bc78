"""What a list between braces stands for, where C++ allows more than one reading."""

from ...vulkan.structures import Declaration
from ...vulkan.unknown import Unknown
from . import arithmetic, numbers
from .arrays import is_array, view
from .datatypes import STRUCTURES, Type
from .model import Braces, Constant, Handle, Item, Pointer, Struct, Tag, Value, is_null
from .store import Store


def _is_structure(member: Declaration) -> bool:
    return member.type.removeprefix("Vk") in STRUCTURES


def is_wrapped(braces: Braces, kind: Type) -> bool:
    """Whether these are the parentheses of ``VkExtent3D({1, 2, 3})``, which copy a temporary."""
    if len(braces.items) != 1 or not isinstance(inner := braces.items[0].value, Braces):
        return False
    if braces.items[0].designators or not inner.items:
        return False
    takes_braces = _is_structure(next(iter(STRUCTURES[kind.kind].values())))
    if takes_braces and (kind.is_hpp or not braces.is_call):
        return False
    return len(inner.items) > 1 or bool(inner.items[0].designators)


def has_double_braces(inner: Braces, element: Type) -> bool:
    """In ``{{{...}, {...}}}`` the innermost braces may be elements, or the members of one."""
    members = list(STRUCTURES.get(element.kind, {}).values())
    first = inner.items[0].value
    if not members or not isinstance(first, Braces):
        return True
    if not any(map(_is_structure, members)):
        return any(isinstance(it.value, Braces) and it.value.items for it in inner.items)
    if not _is_structure(members[0]):
        return bool(first.items)
    return bool(first.items) and not isinstance(first.items[0].value, int)


def _fits(item: Item, member: Declaration, takes_arrays: bool) -> bool:
    value = item.value
    if isinstance(value, Unknown) or (isinstance(value, Braces) and not value.items):
        return True
    if member.length and takes_arrays:
        is_one_mask = isinstance(value, int) and member.type.endswith("Flags")
        return is_null(value) or is_one_mask or not isinstance(value, int | Pointer)
    if member.is_pointer:
        is_pointer = isinstance(value, Pointer) or is_array(value)
        return is_pointer or (is_null(value) and not isinstance(value, Constant))
    if member.type == "uint32_t":
        return not isinstance(value, Constant | Pointer | Struct | Handle)
    return not isinstance(value, Pointer)


def member_order(kind: Type, items: list[Item]) -> list[Declaration]:
    members = list(STRUCTURES[kind.kind].values())
    is_plain = isinstance(items[0].value, Tag) or items[0].designators
    if not kind.is_hpp or members[0].name != "sType" or is_plain:
        return members
    # A constructor has no sType, has pNext last, and may take an array for a count and a pointer.
    full = [*members[2:], members[1]]
    counts = {member.length for member in members}
    short = [member for member in full if member.name not in counts]
    has_pointer = any(
        member.length and isinstance(item.value, Pointer)
        for item, member in zip(items, full, strict=False)
    )
    fits_full, fits_short = (
        len(items) <= len(order) and all(map(_fits, items, order, [order is short] * len(items)))
        for order in (full, short)
    )
    return short if fits_short and not (fits_full and has_pointer) else full


def is_zero(items: list[Item]) -> bool:
    """Whether these are the braces of ``= {0}``."""
    if len(items) != 1 or items[0].designators:
        return False
    return is_null(items[0].value) and not isinstance(items[0].value, Constant)


def fills_one(braces: Braces, element: Type) -> bool:
    """Whether braces that start with an unknown value are the members of one element."""
    values = [item.value for item in braces.items]
    return element.has_members and any(isinstance(value, int | Handle) for value in values)


def starts_a_list(first: Braces | Struct, whole: Braces, element: Type) -> bool:
    if isinstance(first, Struct):
        return first.type.kind in (element.kind, "")
    return has_double_braces(whole, element)


def _is_iterator(value: Value) -> bool:
    return isinstance(arithmetic.decayed(value), Pointer)


def as_span(store: Store, braces: Braces, kind: Type) -> Struct | None:
    """From a pointer and a count in either order, or two iterators. None if it is a list."""
    first, second = (arithmetic.decayed(item.value) for item in braces.items)
    if isinstance(second, Pointer):
        is_range = isinstance(first, Pointer)
        first, second = (
            (first, arithmetic.binary("-", second, first)) if is_range else (second, first)
        )
    if isinstance(first, Pointer) and not (kind.element and kind.element.target):
        return view(store, kind, first, second)
    if braces.is_call or any(isinstance(it, Unknown | Pointer) for it in (first, second)):
        store.lose(braces)
        return store.new(kind)
    return None


def are_arguments(store: Store, items: list[Item], element: Type) -> bool:
    """Whether what stands between a vector's braces cannot be its elements."""
    if len(items) == 2 and all(_is_iterator(item.value) for item in items):
        return not element.target
    if len(items) not in (1, 2) or numbers.type_of(element.name):
        return False
    first, place = items[0].value, items[0].place
    is_number = isinstance(first, numbers.Integer) and first > 0
    is_number |= place is not None and arithmetic.is_number_type(store.type_at(place).name)
    is_other = element.kind or element.target or element.element or element.name.endswith("string")
    return is_number and bool(is_other) and not element.is_optional
