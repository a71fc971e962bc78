"""VkImageViewCreateInfo: the view's type against its image and its layers."""

from typing import Any

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet, Word, explained
from ...vulkan.ranges import REMAINING
from ...vulkan.unknown import is_known
from ...words.nouns import translatable_count
from ...words.translation import translatable
from ...words.wording import code, count, mask
from .. import shared
from ..range import bounds
from .structure import View

rule = RuleSet[View](key="view", members="viewType: 2D_ARRAY, ")

_VIEW_TYPES = {
    "1D": ("1D", "1D_ARRAY"),
    "2D": ("2D", "2D_ARRAY", "CUBE", "CUBE_ARRAY"),
    "3D": ("3D", "2D", "2D_ARRAY"),
}


@rule("VUID-VkImageViewCreateInfo-image-01003")
def cube_view_has_cube_image(view: View) -> Outcome:
    """A cube or cube array view needs an image made with `CUBE_COMPATIBLE`.

    image: {arrayLayers: 6, flags: <CUBE_COMPATIBLE / 0>}
    view: {viewType: CUBE}
    """
    if not view.is_cube:
        return NOT_APPLICABLE
    if "CUBE_COMPATIBLE" in view.image.flags:
        return Holds(translatable("The image has `CUBE_COMPATIBLE`."))
    problem = f"The view is `{view.type}`, but the image's `flags` is {mask(view.image.flags)}."
    return Broken(problem, "Add `CUBE_COMPATIBLE` to it.", "viewType")


@rule("VUID-VkImageViewCreateInfo-viewType-01004")
def cube_arrays_are_supported(view: View) -> Outcome:
    """A cube array view needs `imageCubeArray`, even for one cube.

    device: {features: {imageCubeArray: <true / false>}}
    image: {arrayLayers: 6, flags: CUBE_COMPATIBLE}
    view: {viewType: CUBE_ARRAY}
    """
    if view.type != "CUBE_ARRAY":
        return NOT_APPLICABLE
    outcome = shared.needs_feature(view.image.device, "imageCubeArray", "A cube array", "viewType")
    return outcome if isinstance(outcome, Broken) else HOLDS


@rule("VUID-VkImageViewCreateInfo-subResourceRange-01021")
def view_type_suits_image_type(view: View) -> Outcome:
    """A view has as many dimensions as its image. Cubes are 2D, and a 3D image can be seen as
    2D slices.

    image: {imageType: 2D}
    view: {viewType: <2D_ARRAY / 3D>}
    """
    allowed = _VIEW_TYPES[view.image.type]
    if view.type in allowed:
        return HOLDS
    problem = f"A {view.image.type} image cannot have a `{view.type}` view."
    return Broken(problem, f"Use {code(allowed, 'or')}.", "viewType")


def _sliceable(view: View, flags: tuple[str, ...]) -> Outcome:
    for flag in flags:
        if flag in view.image.flags:
            return Holds(translatable("The 3D image has `{flag}`.", flag=flag))
    return Broken(
        f"The view is `{view.type}`, but the 3D image's `flags` is {mask(view.image.flags)}.",
        f"Add {code(flags, 'or')} to it, or use a `3D` view.",
        "viewType",
    )


@rule("VUID-VkImageViewCreateInfo-image-06723")
def slices_need_a_flag(view: View) -> Outcome:
    """A 2D array view of a 3D image needs `2D_ARRAY_COMPATIBLE`.

    image: {imageType: 3D, flags: <2D_ARRAY_COMPATIBLE / 0>}
    view: {viewType: 2D_ARRAY}
    """
    if view.type != "2D_ARRAY" or view.image.type != "3D":
        return NOT_APPLICABLE
    return _sliceable(view, ("2D_ARRAY_COMPATIBLE",))


@rule("VUID-VkImageViewCreateInfo-image-06728")
def slice_needs_a_flag(view: View) -> Outcome:
    """A 2D view of a 3D image needs `2D_ARRAY_COMPATIBLE` or `2D_VIEW_COMPATIBLE`.

    image: {imageType: 3D, flags: <2D_ARRAY_COMPATIBLE / 0>}
    view: {viewType: 2D, layerCount: 1}
    """
    if view.type != "2D" or view.image.type != "3D":
        return NOT_APPLICABLE
    return _sliceable(view, ("2D_ARRAY_COMPATIBLE", "2D_VIEW_COMPATIBLE"))


def one_level(view: View, what: str) -> Outcome:
    if view.level_count == 1:
        return Holds(translatable("{what} takes one level.", what=what))
    problem = f"{what} takes one level, but this takes {view.level_count}."
    return Broken(problem, "Set `levelCount` to 1.", "levelCount")


@rule("VUID-VkImageViewCreateInfo-image-04970")
def slices_are_of_one_level(view: View) -> Outcome:
    """A view of a 3D image's slices takes one level, since levels differ in their slices.

    image: {imageType: 3D, extent: 8x8x8, mipLevels: 2, flags: 2D_ARRAY_COMPATIBLE}
    view: {viewType: 2D_ARRAY, levelCount: <1 / 2>}
    """
    return one_level(view, translatable("A view of slices")) if view.is_2d_of_3d else NOT_APPLICABLE


@rule("VUID-VkImageViewCreateInfo-image-04972")
def multisampled_view_is_2d(view: View) -> Outcome:
    """A multisampled image has only 2D and 2D array views.

    image: {samples: 4, arrayLayers: 6}
    view: {viewType: <2D_ARRAY / CUBE>}
    """
    if view.image.samples == 1:
        return NOT_APPLICABLE
    if view.type in ("2D", "2D_ARRAY"):
        return Holds(
            translatable(
                "A `{type}` view can have {samples} samples.",
                type=view.type,
                samples=view.image.samples,
            )
        )
    problem = f"The image has {view.image.samples} samples, but the view is `{view.type}`."
    return Broken(problem, "Use `2D` or `2D_ARRAY`.", "viewType")


def _layers_taken(view: View) -> str:
    taken, base = view.layer_count, view.range.base_layer
    if view.range.layer_count != REMAINING:
        return translatable("`layerCount` is {taken}", taken=taken)
    noun = "slice" if view.takes_slices else "layer"
    if is_known(taken) and taken == 0:
        return translatable(
            "`REMAINING` from {noun} {base} leaves none", noun=translatable(noun), base=base
        )
    return translatable(
        "`REMAINING` is {layers_available} - {base} = {count}",
        layers_available=view.layers_available,
        base=base,
        count=translatable_count(taken, noun),
    )


def _is_stated_for(view: View, types: tuple[str, ...], count_is: str) -> bool:
    """The spec states each of these twice: for a count that is written out, and for REMAINING."""
    return view.type in types and (view.range.layer_count == REMAINING) == (count_is == "remaining")


def _layer_count_words(view_type: str, layers: int) -> dict[str, Word]:
    def example(row: Any) -> str:
        member = f"layerCount: <{layers} / 8>"
        if row.count_is == "remaining":
            member = f"baseArrayLayer: <{14 - layers} / 6>"
        image = "image: {arrayLayers: 14, flags: CUBE_COMPATIBLE}"
        return f"{image}\nview: {{viewType: {view_type}, {member}}}"

    also = {"written": "", "remaining": "That also goes for what `REMAINING` comes to."}
    return {"also": lambda row: also[row.count_is], "example": example}


@rule("VUID-VkImageViewCreateInfo-imageViewType-04973", "written")
@rule("VUID-VkImageViewCreateInfo-imageViewType-04974", "remaining")
@explained(**_layer_count_words("2D", 1))
def takes_one_layer(view: View, count_is: str) -> Outcome:
    """A view that is neither an array nor a cube takes one layer. $also"""
    if not _is_stated_for(view, ("2D", "1D", "3D"), count_is):
        return NOT_APPLICABLE
    if view.layer_count == 1:
        return Holds(
            translatable(
                "{layers_taken}, as a `{type}` view needs.",
                layers_taken=_layers_taken(view),
                type=view.type,
            )
        )
    other = "" if view.type == "3D" else f", or use a `{view.type}_ARRAY` view"
    problem = f"{_layers_taken(view)}, but a `{view.type}` view takes 1."
    return Broken(problem, f"Set `layerCount` to 1{other}.", "layerCount")


@rule("VUID-VkImageViewCreateInfo-viewType-02960", "written")
@rule("VUID-VkImageViewCreateInfo-viewType-02962", "remaining")
@explained(**_layer_count_words("CUBE", 6))
def takes_one_cube(view: View, count_is: str) -> Outcome:
    """A cube view takes exactly six layers. $also"""
    if not _is_stated_for(view, ("CUBE",), count_is):
        return NOT_APPLICABLE
    if view.layer_count == 6:
        return Holds(translatable("{layers_taken}: one cube.", layers_taken=_layers_taken(view)))
    problem = f"{_layers_taken(view)}, but a `CUBE` view takes exactly 6."
    return Broken(problem, "Take 6 layers; for several cubes, use `CUBE_ARRAY`.", "layerCount")


@rule("VUID-VkImageViewCreateInfo-viewType-02961", "written")
@rule("VUID-VkImageViewCreateInfo-viewType-02963", "remaining")
@explained(**_layer_count_words("CUBE_ARRAY", 12))
def takes_whole_cubes(view: View, count_is: str) -> Outcome:
    """A cube array view takes its layers six at a time. $also"""
    if not _is_stated_for(view, ("CUBE_ARRAY",), count_is):
        return NOT_APPLICABLE
    cubes, over = view.layer_count // 6, view.layer_count % 6
    if view.range.layer_count == REMAINING and view.range.base_layer > view.layers_available:
        return Broken(f"{_layers_taken(view)}.", "Start at a layer that exists.", "baseArrayLayer")
    if over == 0:
        return Holds(
            translatable(
                "{layers_taken}: {cubes}.",
                layers_taken=_layers_taken(view),
                cubes=translatable_count(cubes, "whole cube"),
            )
        )
    return Broken(
        f"{_layers_taken(view)}: {count(cubes, 'cube')} and {count(over, 'layer')} over.",
        f"Take a multiple of 6, such as {cubes * 6 if cubes else 6}.",
        "layerCount",
    )


rule("VUID-VkImageViewCreateInfo-subresourceRange-01478")(bounds.first_level_exists)
rule("VUID-VkImageViewCreateInfo-subresourceRange-01718")(bounds.last_level_exists)
rule("VUID-VkImageViewCreateInfo-image-06724")(bounds.first_layer_exists)
rule("VUID-VkImageViewCreateInfo-subresourceRange-06725")(bounds.last_layer_exists)
rule("VUID-VkImageViewCreateInfo-image-02724")(bounds.first_slice_exists)
rule("VUID-VkImageViewCreateInfo-subresourceRange-02725")(bounds.last_slice_exists)
