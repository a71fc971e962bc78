"""Where a docstring may be written that autodoc shows under another class's name."""

import sys
from collections.abc import Iterator


def _loaded(names: list[str]) -> object:
    """What autodoc has imported under a dotted name, or None."""
    for length in range(len(names), 0, -1):
        if (found := sys.modules.get(".".join(names[:length]))) is not None:
            owner: object = found
            for name in names[length:]:
                owner = getattr(owner, name, None)
            return owner
    return None


def docstrings_of_bases(dotted_name: str) -> Iterator[tuple[str, str]]:
    """The file and the dotted name of the same member, or class, in each base class."""
    names = dotted_name.split(".")
    *owner, member = names
    for found, suffix in ((_loaded(owner), f".{member}"), (_loaded(names), "")):
        if not isinstance(found, type):
            continue
        for base in found.__mro__[1:]:
            if file := getattr(sys.modules.get(base.__module__), "__file__", None):
                yield file, f"{base.__module__}.{base.__qualname__}{suffix}"
