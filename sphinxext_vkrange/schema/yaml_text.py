"""YAML into mappings, lists and text that remember their lines.

Every scalar stays text, so that ``02961`` and ``1.0`` are typed by the member that has them.
"""

from collections.abc import Mapping
from typing import Any

import yaml

from ..errors import ExampleError
from ..words.wording import shorten
from .files import KIB, normalised

BODY_LIMIT = 256 * KIB
NESTING_LIMIT = 16

_TOO_DEEP = f"The YAML is nested past the limit of {NESTING_LIMIT}."
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
#: What comes along when text is pasted from a web page.
_PASTED = {"\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u200b": "", "\ufeff": ""}


class _Members(dict[str, Any]):
    lines: dict[Any, int]


class _Items(list[Any]):
    lines: dict[Any, int]


_LOCATED = (_Members, _Items)


def without_pasted(text: str) -> str:
    for pasted, plain in _PASTED.items():
        text = text.replace(pasted, plain)
    return text


def lines_in(container: object) -> Mapping[Any, int]:
    """The line of each key of a mapping or index of a list, if the container came from text."""
    return container.lines if isinstance(container, _LOCATED) else {}


def line_of(container: object, key: object) -> int | None:
    return lines_in(container).get(key)


def load(text: str) -> Any:
    """The one document in the text, or None if there is none."""
    text = without_pasted(normalised(text, "The example", BODY_LIMIT))
    try:
        return _document(_LOADER(text))
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text) from None
    except (yaml.YAMLError, UnicodeError):
        at = next(
            (n for n, char in enumerate(text) if not (char.isprintable() or char in "\t\n")), 0
        )
        message = f"YAML does not allow the character U+{ord(text[at]):04X}."
        raise ExampleError(message, text.count("\n", 0, at) + 1) from None


def _syntax_error(error: yaml.MarkedYAMLError, text: str) -> ExampleError:
    lines = text.rstrip("\n").split("\n")
    # An open bracket or quote is noticed lines later, but the fault is where it opened.
    is_unclosed = any(
        word in (error.context or "") for word in ("flow m", "flow s", "quoted", "key")
    )
    mark = error.context_mark if is_unclosed else error.problem_mark
    line = min(mark.line + 1 if mark else 1, len(lines))
    if "nesting depth" in (error.problem or ""):  # The scanner looks ahead, and has its own limit.
        return ExampleError(_TOO_DEEP, line)
    message = f"The YAML is broken: {error.problem} {error.context or ''}".rstrip() + "."
    if "\t" in lines[line - 1]:
        message += " The line has a tab; YAML indents with spaces."
    return ExampleError(message, line)


def _document(loader: Any) -> Any:
    loader.get_event()
    if isinstance(loader.get_event(), yaml.StreamEndEvent):
        return None
    value = _value(loader, loader.get_event(), 1)
    loader.get_event()
    if not isinstance(after := loader.get_event(), yaml.StreamEndEvent):
        raise ExampleError("`---` starts a second YAML document; an example is one.", _line(after))
    return value


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1


def _value(loader: Any, event: Any, depth: int) -> Any:
    if type(event) is yaml.ScalarEvent and event.tag is None:
        return event.value
    if isinstance(event, yaml.AliasEvent):
        message = "A YAML alias is not allowed. Share an image by name, or use `cases`."
        raise ExampleError(message, _line(event))
    if event.tag is not None:
        raise ExampleError(f"A YAML tag (`{shorten(event.tag)}`) is not allowed.", _line(event))
    if depth > NESTING_LIMIT:
        raise ExampleError(_TOO_DEEP, _line(event))
    if isinstance(event, yaml.MappingStartEvent):
        return _mapping(loader, depth)
    items = _Items()
    items.lines = {}
    while not isinstance(event := loader.get_event(), yaml.SequenceEndEvent):
        items.lines[len(items)] = _line(event)
        items.append(_value(loader, event, depth + 1))
    return items


def _mapping(loader: Any, depth: int) -> _Members:
    members = _Members()
    members.lines = {}
    while not isinstance(event := loader.get_event(), yaml.MappingEndEvent):
        key, line = _value(loader, event, depth + 1), _line(event)
        if not isinstance(key, str):
            raise ExampleError("A key has to be a name, not a list or a mapping.", line)
        if key in members:
            raise ExampleError(f"Duplicate key `{shorten(key)}`.", line)
        members.lines[key] = line
        members[key] = _value(loader, loader.get_event(), depth + 1)
    return members
