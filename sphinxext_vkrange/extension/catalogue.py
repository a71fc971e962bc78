"""The message catalogue of a build: the project's own, if it has one, and then ours.

The ``.po`` files are compiled in memory. So the package needs no build step, and no ``.mo`` file
can be missing or stale.
"""

import re
from gettext import GNUTranslations, NullTranslations
from io import BytesIO
from pathlib import Path
from string import Formatter
from weakref import WeakKeyDictionary

from babel.messages import Message
from babel.messages.mofile import write_mo
from babel.messages.pofile import PoFileError, read_po
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util import logging

DOMAIN = "sphinxext_vkrange"
FOLDER = Path(__file__).with_name("locales")

_ONE_FORM = re.compile(rb"nplurals *= *1 *;")
_EMPTY_SECOND_FORM = re.compile(rb'^msgstr\[1\] *""(?!\s*")', re.MULTILINE)

_logger = logging.getLogger(__name__)
#: One process may run several builds, and the environment is pickled, so neither can hold it.
_loaded: WeakKeyDictionary[Config, NullTranslations] = WeakKeyDictionary()


def files(app: Sphinx, config: Config) -> list[Path]:
    language = config.language.replace("-", "_")
    folders = [*(Path(app.srcdir, name) for name in config.locale_dirs), FOLDER]
    paths = (
        folder / name / "LC_MESSAGES" / f"{DOMAIN}.po"
        for folder in folders
        for name in dict.fromkeys([language, language.partition("_")[0]])
    )
    return [path for path in paths if path.is_file()]


def _placeholders(text: str) -> set[tuple[str, str | None, str | None]]:
    parts = Formatter().parse(text)
    return {(name, form, conversion) for _, name, form, conversion in parts if name is not None}


def _keeps_placeholders(entry: Message) -> bool:
    """One form of a plural may do without its count, as "a layer" does."""
    english = entry.id if isinstance(entry.id, str) else entry.id[-1]
    forms = [entry.string] if isinstance(entry.string, str) else entry.string or ()
    wanted = _placeholders(english)
    needed = wanted - _placeholders("{count}") if entry.pluralizable else wanted
    return all(needed <= _placeholders(form) <= wanted for form in forms if form)


def _fault(entry: Message) -> str:
    try:
        return "" if _keeps_placeholders(entry) else "its {placeholders} are not the original's"
    except ValueError:
        return "its braces do not pair up"


def _compile(path: Path, use_fuzzy: bool) -> GNUTranslations:
    text = path.read_bytes()
    if _ONE_FORM.search(text):  # The template has room for two, which Babel would refuse.
        text = _EMPTY_SECOND_FORM.sub(b"", text)
    entries = read_po(BytesIO(text), abort_invalid=True)
    for entry in list(entries):
        if entry.pluralizable and not any(entry.string or ()):
            # Babel would fill it with English, which would hide the next catalogue's words.
            entries.delete(entry.id, entry.context)
        elif entry.id and (fault := _fault(entry)):
            location = f"{path}:{entry.lineno}"
            _logger.warning("This translation is not used: %s.", fault, location=location)
            entries.delete(entry.id, entry.context)
    compiled = BytesIO()
    write_mo(compiled, entries, use_fuzzy)
    return GNUTranslations(BytesIO(compiled.getvalue()))


def load(app: Sphinx, config: Config) -> None:
    for path in files(app, config):
        try:
            found = _compile(path, config.gettext_allow_fuzzy_translations)
        except (OSError, ValueError, LookupError, PoFileError) as error:
            _logger.warning("This catalogue is not used: %s", error, location=f"{path}:")
            continue
        if config in _loaded:
            _loaded[config].add_fallback(found)
        else:
            _loaded[config] = found


def of(config: Config) -> NullTranslations | None:
    return _loaded.get(config)
