"""The `layout` operation."""

from collections.abc import Iterator, Mapping

from ...drawing.shapes import Picture
from ...engine.facts import has_value, phrase
from ...engine.operation import CodeForm, Operation, image_of
from ...errors import ExampleError
from ...schema import values
from ...schema.given import Given
from ...schema.members import Group, Members, point_group
from ...vulkan.image import Image
from ...vulkan.unknown import if_known, known
from ...words.nouns import numbered
from ...words.translation import translate
from ..range.facts import aspects_phrase
from ..range.structure import aspects_of, read_aspects
from . import facts, pictures, rules
from .structure import LayoutQuery, Packing, SubresourceLayout

_REPORTED = ("offset", "size", "rowPitch", "arrayPitch", "depthPitch")
_SUBRESOURCE = Group(
    {"aspectMask": read_aspects, "mipLevel": values.unsigned, "arrayLayer": values.unsigned}
)
_PACKING = {
    "rowAlignment": values.alignment,
    "alignment": values.alignment,
    "order": values.choice("order", "layers-outer", "levels-outer"),
}


class LayoutOperation(Operation[LayoutQuery]):
    key = "layout"
    verb = "query"
    members = Group(
        {
            "image": values.image_name,
            "subresource": _SUBRESOURCE,
            **_SUBRESOURCE.members,
            "texel": point_group("texel", values.unsigned),
            "reported": Group(dict.fromkeys(_REPORTED, values.device_size), "reported."),
            "packing": Group(_PACKING, "packing."),
        },
        alternatives=("image", "subresource", "reported"),
    )
    rule_sets = (rules.rule,)
    facts = facts.FACTS
    code_form = CodeForm(
        "VkImageSubresource", "vkGetImageSubresourceLayout", {"pSubresource": "subresource"}
    )
    needs_valid_image = True

    def merged(self, base: Members, changes: Members) -> Members:
        if "reported" in changes and "packing" in changes:
            raise ExampleError("Give `reported` or `packing`, not both.")
        for key, replaced in (("reported", "packing"), ("packing", "reported")):
            if key in changes:
                base = {name: base[name] for name in base if not name.startswith(replaced)}
        return base | changes

    def build(self, given: Given, images: Mapping[str, Image]) -> LayoutQuery:
        get, image = given.get, image_of(given, images)
        reported = None
        if "reported" in given:
            reported = SubresourceLayout(*(get(f"reported.{name}") for name in _REPORTED))
        return LayoutQuery(
            image,
            aspects_of(given, image),
            get("mipLevel", 0),
            get("arrayLayer", 0),
            given.point("texel") if "texel" in given else None,
            reported,
            Packing(
                get("packing.rowAlignment", 1),
                get("packing.alignment", 1),
                get("packing.order", "layers-outer"),
            ),
        )

    def images(self, subject: LayoutQuery) -> list[Image]:
        return [subject.image]

    def phrases(self, subject: LayoutQuery) -> Iterator[str]:
        yield translate("layout query")
        yield aspects_phrase(subject.aspects)
        yield phrase(lambda: numbered("level", known(subject.level)))
        yield phrase(lambda: numbered("layer", known(subject.layer)))

    def computed_phrases(self, subject: LayoutQuery) -> Iterator[str]:
        return facts.computed_phrases(subject)

    def caveat(self, subject: LayoutQuery) -> str:
        return phrase(lambda: facts.assumptions(subject))

    def pictures(self, subject: LayoutQuery, summary: str) -> list[Picture]:
        if not has_value(lambda: facts.answerable(subject)):
            return []
        place = if_known(lambda: pictures.draw_place(subject))
        rows = if_known(lambda: pictures.draw_rows(subject))
        return [picture for picture in (place, rows) if picture]
