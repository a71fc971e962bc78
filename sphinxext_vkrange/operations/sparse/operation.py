"""The `sparse` operation."""

from collections.abc import Iterator, Mapping

from ...drawing.shapes import Picture
from ...engine.facts import has_value, phrase
from ...engine.operation import Operation, image_of
from ...errors import ExampleError
from ...schema import values
from ...schema.given import NO_FLAGS, Given
from ...schema.members import Group, extent_group
from ...vulkan.image import Image
from ...vulkan.registry import SPARSE_FLAGS
from ...vulkan.unknown import if_known
from ...words.translation import translate
from ..range.facts import aspects_phrase
from ..range.structure import aspects_of, read_aspects
from . import facts, pictures, rules
from .structure import Sparse


def _read_flags(value: object) -> frozenset[str]:
    bits = values.flags(SPARSE_FLAGS)(value)
    if undefined := bits.difference(SPARSE_FLAGS.values):
        raise ExampleError(f"`{min(undefined)}` is not a Vulkan sparse flag.")
    return bits


class SparseOperation(Operation[Sparse]):
    key = "sparse"
    verb = "sparse"
    members = Group(
        {
            "image": values.image_name,
            "aspectMask": read_aspects,
            "imageGranularity": extent_group("imageGranularity"),
            "flags": _read_flags,
            "imageMipTailFirstLod": values.unsigned,
        },
        alternatives=("image",),
    )
    rule_sets = (rules.rule,)
    facts = facts.FACTS
    needs_valid_image = True

    def build(self, given: Given, images: Mapping[str, Image]) -> Sparse:
        image = image_of(given, images)
        return Sparse(
            image,
            aspects_of(given, image),
            given.extent("imageGranularity") if "imageGranularity" in given else None,
            given.get("flags", NO_FLAGS),
            given.get("imageMipTailFirstLod", None),
        )

    def images(self, subject: Sparse) -> list[Image]:
        return [subject.image]

    def phrases(self, subject: Sparse) -> list[str]:
        return [translate("sparse image"), aspects_phrase(subject.aspects)]

    def computed_phrases(self, subject: Sparse) -> Iterator[str]:
        return facts.computed_phrases(subject)

    def caveat(self, subject: Sparse) -> str:
        return phrase(lambda: facts.assumptions(subject))

    def pictures(self, subject: Sparse, summary: str) -> list[Picture]:
        if not has_value(lambda: facts.divisible(subject)):
            return []
        levels = if_known(lambda: pictures.draw_levels(subject))
        tails = if_known(lambda: pictures.draw_tails(subject))
        return [picture for picture in (levels, tails) if picture]
