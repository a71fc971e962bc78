"""VkImageCreateInfo: what each flag or usage demands of the rest of the image.

These rules all read "an image with this trait has to meet that demand", so they share one body.
"""

from collections.abc import Callable
from typing import NamedTuple

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome, RuleSet, explained
from ...vulkan.image import SPARSE, Image
from ...vulkan.registry import CREATE_FLAGS, FEATURES, USAGES
from ...words.wording import code, either, mask, size
from .. import shared

rule = RuleSet[Image]("VkImageCreateInfo")


class _Trait(NamedTuple):
    """What makes a rule apply. `example` has members that give an image the trait."""

    text: str
    test: Callable[[Image], bool]
    example: dict[str, str]
    extension: str = ""


class _Demand(NamedTuple):
    """What a rule asks of the image. `example` has members with ``<meets / fails>``."""

    text: str
    test: Callable[[Image], bool]
    actual: Callable[[Image], str]
    member: str
    example: dict[str, str]
    extension: str = ""
    #: For a demand on flags or usages: what its example writes after those that `member` has.
    added_bits: str = ""


def _flag(name: str, *companions: str, **members: str) -> _Trait:
    extension = shared.extension_for(CREATE_FLAGS.providers(name))
    example = {"flags": " | ".join((name, *companions)), **members}
    return _Trait(f"with `{name}`", lambda image: name in image.flags, example, extension)


def _usage(*names: str) -> _Trait:
    return _Trait(
        f"with the usage {either(names)}",
        lambda image: not image.usage.isdisjoint(names),
        {"usage": names[0]},
        shared.extension_for(USAGES.providers(names[0])),
    )


def _both(first: _Trait, second: _Trait) -> _Trait:
    return _Trait(
        f"{first.text} {second.text}",
        lambda image: first.test(image) and second.test(image),
        first.example | second.example,
        first.extension,
    )


def _typed(name: str) -> _Trait:
    return _Trait(f"that is {name}", lambda image: image.type == name, {"imageType": name})


def _sampled(times: int) -> _Trait:
    def test(image: Image) -> bool:
        return image.samples == times and image.type == "2D"

    return _Trait(f"that is 2D with {times} samples", test, {"samples": str(times)})


def _one_of(member: str, attribute: str, allowed: tuple[object, ...], other: object) -> _Demand:
    return _Demand(
        f"`{member}` {code(allowed, 'or')}",
        lambda image: getattr(image, attribute) in allowed,
        lambda image: f"`{member}` is `{getattr(image, attribute)}`",
        member,
        {member: f"<{allowed[0]} / {other}>"},
    )


def _bits(member: str, names: tuple[str, ...], *, wanted: bool) -> _Demand:
    kind = CREATE_FLAGS if member == "flags" else USAGES
    return _Demand(
        f"`{member}` {'with' if wanted else 'without'} {either(names)}",
        lambda image: getattr(image, member).isdisjoint(names) != wanted,
        lambda image: f"`{member}` is {mask(getattr(image, member))}",
        member,
        example={},
        extension=shared.extension_for(kind.providers(names[0])),
        added_bits=f"<| {names[0]} / >" if wanted else f"< / | {names[0]}>",
    )


def _of_format(text: str, test: Callable[[Image], bool], example: str) -> _Demand:
    return _Demand(
        text, test, lambda image: f"`format` is `{image.format}`", "format", {"format": example}
    )


def _two_texels(axes: int, extent: str) -> _Demand:
    return _Demand(
        "two texels or more along each of its sides",
        lambda image: all(side > 1 for side in image.extent[:axes]),
        lambda image: f"`extent` is {size(image.extent)}",
        "extent",
        {"extent": extent},
    )


class _Feature(NamedTuple):
    """What a rule asks of the device."""

    name: str

    @property
    def text(self) -> str:
        return f"the `{self.name}` feature"


def _example(trait: _Trait, demand: _Demand | _Feature) -> str:
    members = dict(trait.example)
    if isinstance(demand, _Feature):
        extension = shared.extension_for(FEATURES[demand.name])
        device = shared.device_with(trait.extension, extension, feature=demand.name)
    else:
        device = shared.device_with(trait.extension, demand.extension)
        members |= demand.example
        if demand.added_bits:
            # Only usages can be missing here, and an image needs one.
            members[demand.member] = members.get(demand.member, "SAMPLED") + demand.added_bits
    return f"{device}image: {{{', '.join(f'{key}: {value}' for key, value in members.items())}}}"


_IS_2D = _one_of("imageType", "type", ("2D",), "3D")
_IS_3D = _one_of("imageType", "type", ("3D",), "2D")
_IS_NOT_1D = _one_of("imageType", "type", ("2D", "3D"), "1D")
_ONE_SAMPLE = _one_of("samples", "samples", (1,), 4)
_ONE_LEVEL = _one_of("mipLevels", "mip_levels", (1,), 2)
_IS_OPTIMAL = _one_of("tiling", "tiling", ("OPTIMAL",), "LINEAR")
_NOT_LINEAR = _one_of("tiling", "tiling", ("OPTIMAL", "DRM_FORMAT_MODIFIER"), "LINEAR")
_NOT_SPARSE = _bits("flags", ("SPARSE_BINDING", "SPARSE_RESIDENCY", "SPARSE_ALIASED"), wanted=False)
_NOT_CUBE = _bits("flags", ("CUBE_COMPATIBLE",), wanted=False)
_SLICED = _flag("2D_ARRAY_COMPATIBLE", imageType="3D")
_PORTABLE = _Trait(
    "on a portability device", lambda image: shared.is_portability_subset(image.device), {}
)
_SLICE_VIEWED = _flag("2D_VIEW_COMPATIBLE", imageType="3D")
_NO_SPARSE_SLICES = _Trait(
    "on a device without `maintenance9` and `image2DViewOf3DSparse`",
    lambda image: (
        not (image.device.feature("maintenance9") and image.device.option("image2DViewOf3DSparse"))
    ),
    {},
)
_IS_COMPRESSED = _of_format(
    "a compressed format",
    lambda image: image.format.is_compressed,
    "<BC7_UNORM_BLOCK / R8_UNORM>",
)
_YCBCR = _Trait(
    "in a Y'CbCr format", lambda image: image.needs_conversion, {"format": "G8B8G8R8_422_UNORM"}
)
_RESIDENT = _flag("SPARSE_RESIDENCY", "SPARSE_BINDING")
_ANY_SPARSE = _Trait(
    "that is sparse", lambda image: not image.flags.isdisjoint(SPARSE), {"flags": "SPARSE_BINDING"}
)
_BEYOND_BINDING = _Trait(
    "with `SPARSE_RESIDENCY` or `SPARSE_ALIASED`",
    lambda image: "SPARSE_RESIDENCY" in image.flags or "SPARSE_ALIASED" in image.flags,
    {"flags": "SPARSE_RESIDENCY"},
)
_IS_PLAIN_2D = _Demand(
    "to be 2D and not linear, with one level and one layer",
    lambda image: (
        _IS_2D.test(image)
        and _NOT_LINEAR.test(image)
        and image.mip_levels == image.array_layers == 1
    ),
    lambda image: (
        f"it is {image.type} and `{image.tiling}`, with `mipLevels` {image.mip_levels} "
        f"and `arrayLayers` {image.array_layers}"
    ),
    "flags",
    {"arrayLayers": "<1 / 2>"},
)
_CORNERS = _flag("CORNER_SAMPLED")
_COLOR_AND_NOT_CUBE = _Demand(
    "a colour format and no `CUBE_COMPATIBLE`",
    lambda image: _NOT_CUBE.test(image) and not image.format.is_depth_stencil,
    lambda image: f"it is `{image.format}` with {mask(image.flags)}",
    "flags",
    {"format": "<R8_UNORM / D16_UNORM>"},
)
_RATE = _usage("FRAGMENT_SHADING_RATE_ATTACHMENT")
_NV_RATE = _Trait(
    "on a device with `shadingRateImage`",
    lambda image: image.device.feature("shadingRateImage"),
    {},
)
_HAS_DEPTH = _of_format(
    "a format with depth",
    lambda image: "DEPTH" in image.format.aspects,
    "<D16_UNORM / S8_UINT>",
)
_RESOLVED = _flag("MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED")
_SINGLE_LAYER = _flag("ALIAS_SINGLE_LAYER_DESCRIPTOR")
_NO_BUFFER_REPLAY = _Trait(
    "on a device without `descriptorBufferCaptureReplay`",
    lambda image: not image.device.feature("descriptorBufferCaptureReplay"),
    {},
)
_REPLAYED = _flag("DESCRIPTOR_HEAP_CAPTURE_REPLAY")._replace(extension="VK_EXT_descriptor_heap")
_MAPS = ("VIDEO_ENCODE_QUANTIZATION_DELTA_MAP", "VIDEO_ENCODE_EMPHASIS_MAP")
_ANY_PROFILE = _flag("VIDEO_PROFILE_INDEPENDENT")
_NOT_DECODED_TO = _Trait(
    "and no `VIDEO_DECODE_DST` usage", lambda image: "VIDEO_DECODE_DST" not in image.usage, {}
)


@rule("flags-00949", _flag("CUBE_COMPATIBLE", arrayLayers="6"), _IS_2D)
@rule("flags-00950", _SLICED, _IS_3D)
@rule("flags-09403", _SLICED, _NOT_SPARSE)
@rule("imageView2DOn3DImage-04459", _both(_SLICED, _PORTABLE), _Feature("imageView2DOn3DImage"))
@rule("flags-07755", _SLICE_VIEWED, _IS_3D)
@rule("imageType-10197", _both(_SLICE_VIEWED, _NO_SPARSE_SLICES), _NOT_SPARSE)
@rule("flags-01572", _flag("BLOCK_TEXEL_VIEW_COMPATIBLE", "MUTABLE_FORMAT"), _IS_COMPRESSED)
@rule(
    "flags-01573",
    _flag("BLOCK_TEXEL_VIEW_COMPATIBLE", format="BC7_UNORM_BLOCK"),
    _bits("flags", ("MUTABLE_FORMAT",), wanted=True),
)
@rule("format-06410", _YCBCR, _ONE_LEVEL)
@rule("format-06411", _YCBCR, _ONE_SAMPLE)
@rule("format-06412", _YCBCR, _IS_2D)
@rule("flags-00969", _flag("SPARSE_BINDING"), _Feature("sparseBinding"))
@rule("flags-01924", _flag("SPARSE_ALIASED", "SPARSE_BINDING"), _Feature("sparseResidencyAliased"))
@rule("tiling-04121", _RESIDENT, _NOT_LINEAR)
@rule("imageType-00970", _RESIDENT, _IS_NOT_1D)
@rule("imageType-00971", _both(_RESIDENT, _typed("2D")), _Feature("sparseResidencyImage2D"))
@rule("imageType-00972", _both(_RESIDENT, _typed("3D")), _Feature("sparseResidencyImage3D"))
@rule("imageType-00973", _both(_RESIDENT, _sampled(2)), _Feature("sparseResidency2Samples"))
@rule("imageType-00974", _both(_RESIDENT, _sampled(4)), _Feature("sparseResidency4Samples"))
@rule("imageType-00975", _both(_RESIDENT, _sampled(8)), _Feature("sparseResidency8Samples"))
@rule("imageType-00976", _both(_RESIDENT, _sampled(16)), _Feature("sparseResidency16Samples"))
@rule("flags-00987", _BEYOND_BINDING, _bits("flags", ("SPARSE_BINDING",), wanted=True))
@rule("None-01925", _ANY_SPARSE, _bits("usage", ("TRANSIENT_ATTACHMENT",), wanted=False))
@rule("None-01891", _ANY_SPARSE, _bits("flags", ("PROTECTED",), wanted=False))
@rule("flags-01890", _flag("PROTECTED"), _Feature("protectedMemory"))
@rule("usage-10245", _usage("HOST_TRANSFER"), _Feature("hostImageCopy"))
@rule("flags-02259", _flag("SPLIT_INSTANCE_BIND_REGIONS"), _IS_PLAIN_2D)
# The rest come with extensions.
@rule("flags-02050", _CORNERS, _IS_NOT_1D)
@rule("flags-02051", _CORNERS, _COLOR_AND_NOT_CUBE)
@rule("flags-02052", _both(_CORNERS, _typed("2D")), _two_texels(2, "2x<2 / 1>"))
@rule("flags-02053", _both(_CORNERS, _typed("3D")), _two_texels(3, "2x2x<2 / 1>"))
@rule("flags-02557", _usage("FRAGMENT_DENSITY_MAP"), _IS_2D)
@rule("samples-02558", _usage("FRAGMENT_DENSITY_MAP"), _ONE_SAMPLE)
@rule("flags-02565", _flag("SUBSAMPLED"), _IS_OPTIMAL)
@rule("flags-02566", _flag("SUBSAMPLED"), _IS_2D)
@rule("flags-02567", _flag("SUBSAMPLED"), _NOT_CUBE)
@rule("flags-02568", _flag("SUBSAMPLED"), _ONE_LEVEL)
@rule("imageType-02082", _RATE, _IS_2D)
@rule("samples-02083", _RATE, _ONE_SAMPLE)
@rule(
    "shadingRateImage-07727",
    _both(_RATE._replace(extension="VK_NV_shading_rate_image"), _NV_RATE),
    _IS_OPTIMAL,
)
@rule("flags-01533", _flag("SAMPLE_LOCATIONS_COMPATIBLE_DEPTH"), _HAS_DEPTH)
@rule("usage-04992", _usage("INVOCATION_MASK"), _one_of("tiling", "tiling", ("LINEAR",), "OPTIMAL"))
@rule("tiling-09711", _usage("TENSOR_ALIASING"), _NOT_LINEAR)
@rule("tileMemoryHeap-10766", _usage("TILE_MEMORY"), _Feature("tileMemoryHeap"))
@rule(
    "multisampledRenderToSingleSampled-06882",
    _RESOLVED,
    _Feature("multisampledRenderToSingleSampled"),
)
@rule("flags-06883", _RESOLVED, _ONE_SAMPLE)
@rule("flags-13355", _SINGLE_LAYER, _Feature("maintenance11"))
@rule("flags-13356", _SINGLE_LAYER, _one_of("imageType", "type", ("1D", "2D"), "3D"))
@rule("flags-08104", _both(_REPLAYED, _NO_BUFFER_REPLAY), _Feature("descriptorHeapCaptureReplay"))
@rule("flags-08328", _ANY_PROFILE, _Feature("videoMaintenance1"))
@rule(
    "flags-08329",
    _both(_ANY_PROFILE, _NOT_DECODED_TO),
    _bits("usage", ("VIDEO_DECODE_DPB",), wanted=False),
)
@rule("flags-08331", _ANY_PROFILE, _bits("usage", ("VIDEO_ENCODE_DPB", *_MAPS), wanted=False))
@rule("usage-10251", _usage(*_MAPS), _Feature("videoEncodeQuantizationMap"))
@rule("usage-10252", _usage(*_MAPS), _IS_2D)
@rule("usage-10253", _usage(*_MAPS), _ONE_SAMPLE)
@explained(
    trait=lambda row: row.trait.text,
    demand=lambda row: row.demand.text,
    example=lambda row: _example(row.trait, row.demand),
)
def meets_demand(image: Image, trait: _Trait, demand: _Demand | _Feature) -> Outcome:
    """An image $trait needs $demand."""
    if not trait.test(image):
        return NOT_APPLICABLE
    if isinstance(demand, _Feature):
        member = "flags" if "flags" in trait.example else "usage"
        return shared.needs_feature(image.device, demand.name, f"An image {trait.text}", member)
    if demand.test(image):
        return HOLDS
    problem = f"An image {trait.text} needs {demand.text}, but {demand.actual(image)}."
    return Broken(problem, f"Change `{demand.member}`, or drop what demands it.", demand.member)
