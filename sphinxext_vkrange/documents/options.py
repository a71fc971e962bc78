"""A directive's options, in reStructuredText's form or in either of MyST's."""

import re
import textwrap
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import NamedTuple

from ..errors import ExampleError
from ..schema.values import not_among
from ..schema.yaml_text import load
from ..words.wording import shorten
from . import signs

_FIELD = re.compile(r":([^\s:]+):(?:\s+(.*))?")
_YAML_FIELD = re.compile(r"([^\s:]+):(?:\s+(.*))?")
_COMMENT_OR_STRING = re.compile(r'//.*|/\*[\s\S]*?\*/|R"(\w*)\([\s\S]*?\)\1"|"(?:\\.|[^"\\\n])*"')


class Option(NamedTuple):
    value: str
    #: Counted from 1 in the directive's content, like the lines of errors from here.
    line: int


class OptionError(ExampleError):
    """A fault in an option's value. Each front has its own way to name the option."""

    def __init__(self, option: str, message: str) -> None:
        super().__init__(message)
        self.option = option


@contextmanager
def about_option(name: str) -> Iterator[None]:
    try:
        yield
    except ExampleError as error:
        raise OptionError(name, error.message) from None


def _value(lines: list[str], is_myst: bool) -> str:
    first = "" if is_myst and lines[0].strip() in ("|", "|-", ">", ">-") else lines[0]
    rest = textwrap.dedent("\n".join(lines[1:]))
    value = f"{first}\n{rest}".strip()
    if is_myst and value[:1] in ("'", '"'):
        with suppress(ExampleError):  # It only starts with a quotation.
            unquoted = load(value)
            if isinstance(unquoted, str):
                return unquoted
    return value


def _is_option(line: str, names: Collection[str]) -> bool:
    match = _FIELD.fullmatch(line.strip())
    return match is not None and match[1] in names


def refuse_markup_in_code(code: str, names: Collection[str]) -> None:
    """Code that cannot be parsed is only unknown, so it would hide an option or an example."""
    code = _COMMENT_OR_STRING.sub(lambda match: "\n" * match[0].count("\n"), code)
    lines = code.split("\n")
    option_lines = [number for number, line in enumerate(lines, 1) if _is_option(line, names)]
    # On the first line, also one with a slip in its colons, such as "image: cubes".
    if re.match(rf"[ .:{{}}]*({'|'.join(names)})[.:{{}}]*(?<!::)(?<=:) +\S", lines[0]):
        option_lines.append(1)
    option_lines += (code.count("\n", 0, sign.start) + 1 for sign in signs.claims(code))
    if option_lines:
        raise ExampleError(
            "Not checked. This option is read as code. Write `:name: value` right under the "
            "directive, with no blank line before it. Only `c`, `cpp` or `c++` may come first.",
            min(option_lines),
        )
    if sign := next(signs.markup(code), None):
        message = "Not checked. This markup is read as code. End the block before it."
        raise ExampleError(message, code.count("\n", 0, sign.start) + 1)


def _fields(
    lines: Sequence[str],
    first_line: int,
    pattern: re.Pattern[str],
    names: Collection[str],
    is_myst: bool,
) -> dict[str, Option]:
    fields: list[tuple[str, int, list[str]]] = []
    for number, line in enumerate(lines, first_line):
        if match := pattern.fullmatch(line.rstrip()):
            if match[1] == "expect" and "expect" not in names:
                message = "`expect` is no option here. It belongs in the body, as `expect: ...`."
                raise ExampleError(message, number)
            if match[1] not in names:
                raise ExampleError(not_among(match[1], "option", names).message, number)
            if any(name == match[1] for name, _, _ in fields):
                raise ExampleError(f"Duplicate option `{match[1]}`.", number)
            fields.append((match[1], number, [match[2] or ""]))
        elif fields and line[:1] in ("", " ", "\t", "-"):
            if _is_option(line, names) or any(signs.claims(line)):
                message = f"This line is indented, so it is read as a part of `{fields[-1][0]}`."
                raise ExampleError(f"Not checked. {message}", number)
            fields[-1][2].append(line)
        elif line.strip() and not line.startswith("#"):
            raise ExampleError(f"`{shorten(line)}` is not an option. Write `:name: value`.", number)
    return {name: Option(_value(parts, is_myst), line) for name, line, parts in fields}


def require_values(options: dict[str, Option], flags: Collection[str]) -> None:
    for name, option in options.items():
        if not option.value and name not in flags:
            raise ExampleError(f"The option `{name}` has no value.", option.line)


def _count_option_lines(lines: Sequence[str]) -> int:
    """How many of the first lines start an option, or go on with one by being indented."""
    for index, line in enumerate(lines):
        starts_option = re.match(r":(?!:)", line)
        goes_on = index > 0 and re.match(r"\s+\S", line)
        if not (starts_option or goes_on):
            return index
    return len(lines)


def split(
    content: Sequence[str], start: int, names: Collection[str], is_myst: bool
) -> tuple[dict[str, Option], int]:
    """The options from the index `start` on, and the index at which the body starts."""
    lines = content[start:]
    if is_myst and lines and lines[0].startswith("---"):
        end = next((n for n in range(1, len(lines)) if lines[n].startswith("---")), len(lines))
        try:
            return _fields(lines[1:end], start + 2, _YAML_FIELD, names, is_myst), start + end + 1
        except ExampleError as error:
            message = f"{error.message} In MyST, a leading `---` starts the options, not the body."
            raise ExampleError(message, error.line) from None
    end = _count_option_lines(lines)
    options = _fields(lines[:end], start + 1, _FIELD, names, is_myst)
    if end and not is_myst and end < len(lines) and lines[end].strip():
        raise ExampleError("Put a blank line between the options and the body.", start + end + 1)
    return options, start + end
