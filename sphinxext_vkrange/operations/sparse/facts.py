"""The facts and the summary of a sparse image."""

from collections.abc import Iterator

from ...engine.facts import Fact, Value, existing_level, phrase
from ...errors import NoSuchValue
from ...schema import values
from ...vulkan.formats import Extent
from ...vulkan.unknown import if_known, known
from ...words.nouns import counted
from ...words.translation import translate, translate_count
from .pictures import block_size
from .structure import Sparse

_NOT_SPARSE = "the example has no `sparse`."


def divisible(sparse: Sparse) -> Sparse:
    """The same, if it can be divided into blocks."""
    if "SPARSE_RESIDENCY" not in sparse.image.flags:
        raise NoSuchValue("the image has no `SPARSE_RESIDENCY`, and so no sparse blocks.")
    if sparse.given_granularity and if_known(lambda: 0 in sparse.granularity):
        raise NoSuchValue("`imageGranularity` has a side of 0.")
    return sparse


def _level_extent(sparse: Sparse, level: int) -> Extent:
    return sparse.extent(existing_level(sparse.image, level))


def _level_blocks(sparse: Sparse, level: int) -> int:
    return divisible(sparse).level_blocks(existing_level(sparse.image, level))


def _read_shape(value: object) -> Value:
    return "none" if isinstance(value, str) and value.lower() == "none" else values.extent(value)


FACTS = {
    "extent": Fact(lambda it: it.extent(0), values.extent, is_of_any_image=True),
    "level.N.extent": Fact(_level_extent, values.extent, is_of_any_image=True),
    "imageGranularity": Fact(lambda it: divisible(it).granularity, values.extent, _NOT_SPARSE),
    "standardShape": Fact(
        lambda it: divisible(it).standard_shape or "none", _read_shape, _NOT_SPARSE
    ),
    "imageMipTailFirstLod": Fact(lambda it: divisible(it).tail_start, if_absent=_NOT_SPARSE),
    "mipTails": Fact(lambda it: divisible(it).tail_count, if_absent=_NOT_SPARSE),
    "blocks": Fact(lambda it: divisible(it).blocks, if_absent=_NOT_SPARSE),
    "level.N.blocks": Fact(_level_blocks, if_absent=_NOT_SPARSE),
}


def computed_phrases(it: Sparse) -> Iterator[str]:
    yield phrase(
        lambda: translate(
            "{blocks} of {size}", blocks=counted(divisible(it).blocks, "block"), size=block_size(it)
        )
    )
    yield phrase(
        lambda: translate_count(
            "{count} mip tail", "{count} mip tails", known(divisible(it).tail_count)
        )
    )


def assumptions(sparse: Sparse) -> str:
    if divisible(sparse).given_tail_start is not None or sparse.is_metadata:
        return ""
    if "ALIGNED_MIP_SIZE" in sparse.flags:
        first = translate("the first level that is no multiple of a block")
    else:
        first = translate("the first level that is smaller than a block")
    return translate(
        "An illustration, since drivers choose the mip tail. It assumes that the tail starts at "
        "{first}.",
        first=first,
    )
