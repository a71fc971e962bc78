"""YAML as highlighted HTML.

Pygments takes longer over an example than its check does. So each top-level entry, such as
``view: {...}``, is highlighted apart, and entries that differ only in their numbers share the work.
"""

import re
from functools import lru_cache
from operator import add

from pygments import highlight
from pygments.formatters.html import HtmlFormatter
from pygments.lexers.data import YamlLexer

_KEY = re.compile(r"\w+:[ \n]")
_BEFORE_A_KEY = re.compile(rf"(?<=[\w}}\]])\n(?={_KEY.pattern})")
#: Quotes, comments and the like, which can hide a bracket or go on into the next entry.
_NOT_PLAIN = re.compile(r"[^\w \n:,.+|{}\[\]-]|(?<![\w ]) *\|")
_NUMBER = re.compile("[0-9]+")
_ZERO_IN_TEXT = re.compile("0(?![^<]*>)")
_LEXER, _FORMATTER = YamlLexer(stripnl=False), HtmlFormatter(nowrap=True)


@lru_cache(maxsize=256)
def _around_numbers(entry: str) -> list[str]:
    """The markup between the numbers of an entry in which each number is 0."""
    return _ZERO_IN_TEXT.split(highlight(entry, _LEXER, _FORMATTER))


def _plain_entry(entry: str) -> str:
    markup = _around_numbers(_NUMBER.sub("0", entry))
    return "".join(map(add, markup, [*_NUMBER.findall(entry), ""]))


def _stands_alone(entry: str) -> bool:
    is_closed = entry.count("{") == entry.count("}") and entry.count("[") == entry.count("]")
    return is_closed and bool(_KEY.match(entry)) and not _NOT_PLAIN.search(entry)


def yaml_as_html(text: str) -> str:
    entries = _BEFORE_A_KEY.split(text)
    if all(map(_stands_alone, entries)):
        return "".join(map(_plain_entry, entries))
    return highlight(text, _LEXER, _FORMATTER)
