"""The words of cards and pictures in a page's language. They are English unless a front asks.

Give these functions literal strings, outside of f-strings, so that `extension.template` finds them.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache, wraps
from gettext import NullTranslations
from typing import Any, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])

_catalogue: ContextVar[NullTranslations | None] = ContextVar("catalogue", default=None)


@contextmanager
def using(catalogue: NullTranslations | None) -> Iterator[None]:
    token = _catalogue.set(catalogue)
    try:
        yield
    finally:
        _catalogue.reset(token)


def cached_by_language(compute: _Function) -> _Function:
    """`lru_cache` with the catalogue as part of the key. It takes positional arguments only."""

    @lru_cache(maxsize=256)
    def cached(_language: NullTranslations | None, *arguments: Hashable) -> Any:
        return compute(*arguments)

    @wraps(compute)
    def in_this_language(*arguments: Hashable) -> Any:
        return cached(_catalogue.get(), *arguments)

    return cast(_Function, in_this_language)


def translate(message: str, /, **values: object) -> str:
    if catalogue := _catalogue.get():
        message = catalogue.gettext(message)
    return message.format_map(values)


def translate_count(singular: str, plural: str, count: int, /, **values: object) -> str:
    """The form for `count`, which also fills in ``{count}``."""
    if catalogue := _catalogue.get():
        return catalogue.ngettext(singular, plural, count).format(count=count, **values)
    return (singular if count == 1 else plural).format(count=count, **values)


def message(text: str) -> str:
    """Marks a message that is translated later, where it is shown."""
    return text


def count_message(singular: str, plural: str) -> tuple[str, str]:
    return singular, plural


class Translatable(str):
    """English words, as logs and reports have them, which a card can show in its own language."""

    __slots__ = ("forms", "values")
    #: The message, or its singular and its plural.
    forms: tuple[str, ...]
    values: dict[str, Any]


def translatable(message: str, /, **values: object) -> Translatable:
    """For words that are made before a language is chosen, as a rule's are."""
    words = Translatable(message.format_map(values))
    words.forms, words.values = (message,), values
    return words


def in_language(words: str) -> str:
    """Words that are not `Translatable` stay as they are."""
    if not (_catalogue.get() and isinstance(words, Translatable)):
        return str(words)
    values = {
        name: in_language(it) if isinstance(it, str) else it for name, it in words.values.items()
    }
    if len(words.forms) == 1:
        return translate(words.forms[0], **values)
    return translate_count(words.forms[0], words.forms[1], words.values["count"])
