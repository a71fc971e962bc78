"""The facts and the summary of a range, wherever it is used."""

from collections.abc import Iterator

from ...engine.facts import Fact, existing_level, phrase
from ...schema import values
from ...vulkan.formats import COLOR, Extent
from ...vulkan.ranges import Selection
from ...vulkan.unknown import if_known, is_known, known
from ...words.nouns import numbered

_NO_RANGE = "the example has 0 ranges."


def _level_extent(selection: Selection, level: int) -> Extent:
    return selection.extent(existing_level(selection.image, level))


FACTS = {
    "levelCount": Fact(lambda it: it.level_count, if_absent=_NO_RANGE),
    "layerCount": Fact(lambda it: it.layer_count, if_absent=_NO_RANGE),
    "subresources": Fact(lambda it: it.level_count * it.layer_count, if_absent=_NO_RANGE),
    "extent": Fact(lambda it: _level_extent(it, it.range.base_level), values.extent),
    "level.N.extent": Fact(_level_extent, values.extent),
}


def aspects_phrase(aspects: frozenset[str]) -> str:
    """Colour goes without saying."""
    return " + ".join(sorted(aspects)) if is_known(aspects) and aspects != COLOR else ""


def phrases(it: Selection) -> Iterator[str]:
    yield phrase(lambda: aspects_phrase(it.used_aspects))
    yield phrase(lambda: numbered("level", known(it.range.base_level), known(it.level_count)))
    noun = "slice" if if_known(lambda: it.takes_slices) else "layer"
    yield phrase(lambda: numbered(noun, known(it.range.base_layer), known(it.layer_count)))
