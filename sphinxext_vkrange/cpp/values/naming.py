"""A handle gets the name of the variable that keeps it longest."""

from .datatypes import STRUCTURES
from .model import Handle, Place, Slots, Struct

#: Members with these names say less about a handle than the name of their structure does.
_VAGUE_NAMES = ("image", "handle", "first", "value")


def name_handle(handle: Handle, place: Place) -> None:
    name, owner = place.key, place.owner
    if owner and owner.type.kind in STRUCTURES:
        return
    if owner and owner.name and (name in _VAGUE_NAMES or not isinstance(name, str)):
        name = owner.name
    if isinstance(name, str) and (handle.named_in is None or place.slots.born < handle.named_in):
        handle.name, handle.named_in = name, place.slots.born


def name_handles_in(struct: Struct, born: int) -> None:
    """An object that is copied into an older variable takes its handles along."""
    for key, slot in struct.slots.items():
        if isinstance(slot.value, Handle) and struct.type.definition:
            name_handle(slot.value, Place(Slots(born), key, struct))
