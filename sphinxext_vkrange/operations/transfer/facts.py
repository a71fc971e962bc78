"""The facts and the summaries of transfers."""

from collections.abc import Iterator

from ...engine.facts import Fact, phrase
from ...engine.operation import pick
from ...errors import NoSuchValue
from ...vulkan.formats import Extent
from ...vulkan.unknown import if_known, known
from ...words.nouns import counted, numbered
from ...words.translation import translate
from ...words.wording import size
from ..range.facts import aspects_phrase
from .structure import Box, BufferCopy, BufferRegion, ImageTransfer

_NO_COPY = "the example has no copy between a buffer and an image."


def _measurable(region: BufferRegion) -> BufferRegion:
    element = known(region.box.element)
    if element.planes or len(element.aspects) > 1:
        raise NoSuchValue("a region has to name one aspect of the image.")
    return region


def _buffer_size(copy: BufferCopy) -> int:
    return max((_measurable(region).end for region in copy.regions), default=0)


def _row_pitch(copy: BufferCopy) -> int:
    return _measurable(pick("regions", copy.regions, None, "rowPitch")).row_pitch


def _address(copy: BufferCopy) -> int:
    region = _measurable(pick("regions", copy.regions, None, "address"))
    if copy.texel is None:
        raise NoSuchValue("the copy has no `texel`.")
    if not region.holds(copy.texel):
        raise NoSuchValue("the texel is outside the region.")
    return region.address(copy.texel)


BUFFER_FACTS = {
    "bufferSize": Fact(_buffer_size, if_absent=_NO_COPY),
    "rowPitch": Fact(_row_pitch, if_absent=_NO_COPY),
    "address": Fact(_address, if_absent=_NO_COPY),
}


def _extent_of(box: Box) -> Extent:
    return len(box.span(0)), len(box.span(1)), len(box.span(2))


def _where(box: Box) -> str:
    """Such as "level 1, layers 0–5"."""
    words = [aspects_phrase(box.aspects), phrase(lambda: numbered("level", known(box.level)))]
    if if_known(lambda: box.image.array_layers > 1):
        words.append(
            phrase(lambda: numbered("layer", known(box.base_layer), known(box.layer_count)))
        )
    return ", ".join(filter(None, words))


def buffer_phrases(copy: BufferCopy) -> Iterator[str]:
    yield translate("copy to a buffer") if copy.end.is_source else translate("copy from a buffer")
    if len(copy.regions) == 1:
        yield _where(copy.regions[0].box)
        yield phrase(lambda: translate("{size} texels", size=size(_extent_of(copy.regions[0].box))))
    else:
        yield counted(len(copy.regions), "region")
    yield phrase(lambda: counted(_buffer_size(copy), "byte"))


def image_phrases(transfer: ImageTransfer) -> Iterator[str]:
    if len(transfer.regions) != 1:
        yield counted(len(transfer.regions), "region")
        return
    src, dst = transfer.regions[0].src, transfer.regions[0].dst
    if _where(src) and _where(dst):
        yield translate("{old} to {new}", old=_where(src), new=_where(dst))
    if transfer.filter is None:
        yield phrase(lambda: translate("{size} texels", size=size(_extent_of(src))))
    else:
        yield phrase(
            lambda: translate(
                "{old} to {new}", old=size(_extent_of(src)), new=size(_extent_of(dst))
            )
        )
