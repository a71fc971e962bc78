"""Run this module to bring the template and our translations up to date with the code."""

from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from .catalogue import DOMAIN, FOLDER

TEMPLATE = FOLDER / f"{DOMAIN}.pot"
#: The functions of `translation`, with the arguments that are messages.
_KEYWORDS = {
    "translate": (1,),
    "translatable": (1,),
    "message": (1,),
    "translate_count": (1, 2),
    "count_message": (1, 2),
}


def extract() -> Catalog:
    header = "# The words of sphinxext-vkrange's cards and pictures. Keep each {placeholder}."
    template = Catalog(project="sphinxext-vkrange", header_comment=header)
    package = Path(__file__).parent.parent
    for file, _line, message, _comments, _context in extract_from_dir(package, keywords=_KEYWORDS):
        template.add(message, locations=[(file, 0)])
    return template


def _write(path: Path, entries: Catalog) -> None:
    with path.open("wb") as file:
        write_po(file, entries, width=100, include_lineno=False, ignore_obsolete=True)


def update() -> None:
    template = extract()
    _write(TEMPLATE, template)
    for path in FOLDER.rglob("*.po"):
        with path.open("rb") as file:
            entries = read_po(file)
        entries.update(template, no_fuzzy_matching=True)
        _write(path, entries)


if __name__ == "__main__":
    update()
