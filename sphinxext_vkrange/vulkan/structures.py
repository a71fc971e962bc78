"""The members of structures and the parameters of commands, as the registry declares them."""

from typing import Any, NamedTuple

from .registry import TABLES


class Declaration(NamedTuple):
    """A structure's member, or a command's parameter."""

    name: str
    #: The C type, without `const`, `*` or `[]`.
    type: str
    is_pointer: bool
    #: Through a pointer that is not const, Vulkan gives something back.
    is_const: bool
    #: The size of an array that is held in place, such as 2 for `srcOffsets`.
    array_size: int | None
    #: The member or parameter that counts what the pointer leads to. It may be a member of
    #: another parameter, as in `pAllocateInfo->commandBufferCount`.
    length: str | None


def _load(table: dict[str, list[list[Any]]]) -> dict[str, tuple[Declaration, ...]]:
    return {name: tuple(Declaration(*row) for row in rows) for name, rows in table.items()}


#: By C name: the commands that bear on images, each with its parameters in order.
COMMANDS = _load(TABLES["commands"])
#: By C name: all that those commands can be given, each with its members in order.
STRUCTURES = _load(TABLES["structures"])
#: Those of `STRUCTURES` that hold only one of their members.
UNIONS = frozenset[str](TABLES["unions"])
