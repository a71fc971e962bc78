"""The words of cards and pictures in a page's language. They are English unless a front asks.

Give these functions literal strings, outside of f-strings, so that `extension.template` finds them.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from gettext import NullTranslations

_catalogue: ContextVar[NullTranslations | None] = ContextVar("catalogue", default=None)


@contextmanager
def using(catalogue: NullTranslations | None) -> Iterator[None]:
    token = _catalogue.set(catalogue)
    try:
        yield
    finally:
        _catalogue.reset(token)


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
