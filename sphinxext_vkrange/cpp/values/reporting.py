"""Which structures still need a report, and under what name."""

from .model import Place, Struct
from .store import Store
from .vocabulary import STRUCTURES


def mark_reported(store: Store, struct: Struct) -> None:
    """Note that a structure, as it stands, needs no further report of its own."""
    state = store.report_states[struct]
    state.reported_until, state.as_passed_to_helper = store.clock, None
    for _index, element in struct.struct_elements():
        mark_reported(store, element)


def has_unreported_changes(store: Store, struct: Struct) -> bool:
    return struct.last_assigned > store.report_states[struct].reported_until


def report_at_scope_end(store: Store, struct: Struct, name: str = "") -> Struct:
    """See that a structure is reported at the end of its scope, unless something uses it."""
    scope = store.scopes[-1]
    struct.name = name
    store.report_states[struct].scope = scope
    scope.structs.append(struct)
    for index, element in struct.struct_elements():
        report_at_scope_end(store, element, f"{name}[{index}]" if name else "")
    return struct


def attach_to_owner(store: Store, struct: Struct, place: Place) -> None:
    """Have a structure that was just stored reported, unless it is with what it is a part of."""
    owner = place.owner
    if owner is None:
        report_at_scope_end(store, struct, str(place.key))
    elif owner.element_type is not None:
        struct.name = owner.element_name(place.key)
        if store.report_states[owner].scope is not None:
            store.scope_of_element(owner, place.key).structs.append(struct)
    elif owner.type is None and place.key == "subresourceRange":
        return
    elif owner.type not in STRUCTURES and struct.type != "ImageSubresource":
        report_at_scope_end(store, struct, str(place.key))
