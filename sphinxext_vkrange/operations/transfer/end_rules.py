"""What a transfer asks of each of its images as a whole."""

from dataclasses import replace

from ...engine.current_layout import Attempt, is_in_layout
from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, explained
from ...vulkan.registry import LAYOUTS
from ...words.translation import translatable
from .. import shared
from .commands import BLIT, COPY, DOWNLOAD, RESOLVE, UPLOAD
from .rule_examples import Sample
from .structure import BufferCopy, End, ImageTransfer

_RGBA = "R8G8B8A8_UNORM"
_RESOLVABLE = "TRANSFER_SRC, TRANSFER_DST, COLOR_ATTACHMENT"


@UPLOAD.dst.layout("VUID-vkCmdCopyBufferToImage-dstImageLayout-00180")
@DOWNLOAD.src.layout("VUID-vkCmdCopyImageToBuffer-srcImageLayout-00189")
@COPY.src.layout("VUID-vkCmdCopyImage-srcImageLayout-00128")
@COPY.dst.layout("VUID-vkCmdCopyImage-dstImageLayout-00133")
@BLIT.src.layout("VUID-vkCmdBlitImage-srcImageLayout-00221")
@BLIT.dst.layout("VUID-vkCmdBlitImage-dstImageLayout-00226")
@RESOLVE.src.layout("VUID-vkCmdResolveImage-srcImageLayout-00260")
@RESOLVE.dst.layout("VUID-vkCmdResolveImage-dstImageLayout-00262")
@explained(
    example=Sample({"currentLayout": "<GENERAL / SHADER_READ_ONLY_OPTIMAL>"}, layout="GENERAL")
)
def layout_is_current(attempt: Attempt) -> Outcome:
    """The subresources of the $end are in the layout that the command names."""
    return is_in_layout(attempt)


@UPLOAD.dst.image("VUID-vkCmdCopyBufferToImage-dstImageLayout-01396")
@DOWNLOAD.src.image("VUID-vkCmdCopyImageToBuffer-srcImageLayout-01397")
@COPY.src.image("VUID-vkCmdCopyImage-srcImageLayout-01917")
@COPY.dst.image("VUID-vkCmdCopyImage-dstImageLayout-01395")
@BLIT.src.image("VUID-vkCmdBlitImage-srcImageLayout-01398")
@BLIT.dst.image("VUID-vkCmdBlitImage-dstImageLayout-01399")
@RESOLVE.src.image("VUID-vkCmdResolveImage-srcImageLayout-01400")
@RESOLVE.dst.image("VUID-vkCmdResolveImage-dstImageLayout-01401")
@explained(example=Sample(layout="<GENERAL / SHADER_READ_ONLY_OPTIMAL>"))
def layout_allows_transfers(end: End) -> Outcome:
    """The $end is in the transfer layout for its direction, `GENERAL` or `SHARED_PRESENT`."""
    if end.layout in end.allowed_layouts:
        return HOLDS
    problem = f"An image in `{end.layout}` cannot be the {end.noun} of a transfer."
    fix = f"Name `{end.allowed_layouts[0]}`, and have the image in that layout."
    return Broken(problem, fix, end.names.layout)


@UPLOAD.dst.image("VUID-vkCmdCopyBufferToImage-dstImageLayout-parameter")
@DOWNLOAD.src.image("VUID-vkCmdCopyImageToBuffer-srcImageLayout-parameter")
@COPY.src.image("VUID-vkCmdCopyImage-srcImageLayout-parameter")
@COPY.dst.image("VUID-vkCmdCopyImage-dstImageLayout-parameter")
@BLIT.src.image("VUID-vkCmdBlitImage-srcImageLayout-parameter")
@BLIT.dst.image("VUID-vkCmdBlitImage-dstImageLayout-parameter")
@RESOLVE.src.image("VUID-vkCmdResolveImage-srcImageLayout-parameter")
@RESOLVE.dst.image("VUID-vkCmdResolveImage-dstImageLayout-parameter")
@explained(example=Sample(layout="<GENERAL / SHARED_PRESENT>"))
def layout_exists(end: End) -> Outcome:
    """The device's version or extensions have the layout of the $end."""
    return shared.available(end.image.device, LAYOUTS, (end.layout,), end.names.layout)


@UPLOAD.dst.image("VUID-vkCmdCopyBufferToImage-dstImage-00177")
@DOWNLOAD.src.image("VUID-vkCmdCopyImageToBuffer-srcImage-00186")
@BLIT.src.image("VUID-vkCmdBlitImage-srcImage-00219")
@BLIT.dst.image("VUID-vkCmdBlitImage-dstImage-00224")
@RESOLVE.src.image("VUID-vkCmdResolveImage-srcImage-06762")
@RESOLVE.dst.image("VUID-vkCmdResolveImage-dstImage-06764")
@explained(example=Sample({"usage": "<TRANSFER_SRC | TRANSFER_DST / SAMPLED>"}))
def has_transfer_usage(end: End) -> Outcome:
    """The $end has the transfer usage for its direction."""
    what = translatable("the {noun} of a transfer", noun=translatable(end.noun))
    return shared.has_usage(end.image.usage, (end.transfer_bit,), what, end.names.image)


def _with_features(features: str, extension: str = "") -> Sample:
    """An example that holds if its format has these features."""
    extensions = f"extensions: [{extension}], " if extension else ""
    return Sample(device=f"{{{extensions}formats: {{{_RGBA}: [<{features} / SAMPLED_IMAGE>]}}}}")


def _has_feature(end: End, *features: str) -> Outcome:
    return shared.has_format_feature(end.image, end.image.format, features, end.names.image)


@UPLOAD.dst.image("VUID-vkCmdCopyBufferToImage-dstImage-01997")
@DOWNLOAD.src.image("VUID-vkCmdCopyImageToBuffer-srcImage-01998")
@COPY.src.image("VUID-vkCmdCopyImage-srcImage-01995")
@COPY.dst.image("VUID-vkCmdCopyImage-dstImage-01996")
@RESOLVE.src.image("VUID-vkCmdResolveImage-srcImage-06763")
@RESOLVE.dst.image("VUID-vkCmdResolveImage-dstImage-06765")
@explained(example=_with_features(_RESOLVABLE))
def format_allows_transfers(end: End) -> Outcome:
    """The format of the $end has the transfer feature for its direction."""
    if not shared.has_maintenance1(end.image.device):  # Until then, every format has both.
        return NOT_APPLICABLE
    return _has_feature(end, end.transfer_bit)


@BLIT.src.image("VUID-vkCmdBlitImage-srcImage-01999")
@BLIT.dst.image("VUID-vkCmdBlitImage-dstImage-02000")
@explained(example=_with_features("BLIT_SRC, BLIT_DST"))
def format_allows_blits(end: End) -> Outcome:
    """The format of the $end has the blit feature for its direction."""
    return _has_feature(end, "BLIT_SRC" if end.is_source else "BLIT_DST")


@RESOLVE.dst.image("VUID-vkCmdResolveImage-dstImage-02003", example=_with_features(_RESOLVABLE))
def resolve_writes_an_attachment(end: End) -> Outcome:
    """Without `maintenance10`, the destination's format can be a colour attachment."""
    if end.image.device.feature("maintenance10"):
        return NOT_APPLICABLE
    return _has_feature(end, "COLOR_ATTACHMENT")


@RESOLVE.dst.image("VUID-vkCmdResolveImage-maintenance10-11799")
@explained(example=_with_features(_RESOLVABLE, "VK_KHR_maintenance10"))
def resolve_writes_any_attachment(end: End) -> Outcome:
    """With `maintenance10`, the destination's format can be some kind of attachment."""
    if not end.image.device.feature("maintenance10"):
        return NOT_APPLICABLE
    return _has_feature(end, "COLOR_ATTACHMENT", "DEPTH_STENCIL_ATTACHMENT")


@RESOLVE.dst.image("VUID-vkCmdResolveImage-linearColorAttachment-06519")
@explained(
    example=replace(
        _with_features(
            f"{_RESOLVABLE}, LINEAR_COLOR_ATTACHMENT",
            "VK_NV_linear_color_attachment",
        ),
        own={"tiling": "LINEAR"},
    )
)
def resolve_writes_a_linear_attachment(end: End) -> Outcome:
    """With `linearColorAttachment`, a linear destination's format has that feature."""
    if end.image.tiling != "LINEAR" or not end.image.device.feature("linearColorAttachment"):
        return NOT_APPLICABLE
    return _has_feature(end, "LINEAR_COLOR_ATTACHMENT")


@UPLOAD.dst.image("VUID-vkCmdCopyBufferToImage-dstImage-07973")
@DOWNLOAD.src.image("VUID-vkCmdCopyImageToBuffer-srcImage-07973")
@BLIT.src.image("VUID-vkCmdBlitImage-srcImage-00233")
@BLIT.dst.image("VUID-vkCmdBlitImage-dstImage-00234")
@RESOLVE.dst.image("VUID-vkCmdResolveImage-dstImage-00259")
@explained(example=Sample({"samples": "<1 / 4>"}))
def has_one_sample(end: End) -> Outcome:
    """The $end is not multisampled."""
    if end.image.samples == 1:
        return HOLDS
    problem = f"The {end.noun} has {end.image.samples} samples, but this command needs 1."
    fix = "Resolve it into another image first." if end.is_source else "Use an image of one sample."
    return Broken(problem, fix, end.names.image)


@RESOLVE.src.image("VUID-vkCmdResolveImage-srcImage-00257", example=Sample({"samples": "<4 / 1>"}))
def has_several_samples(end: End) -> Outcome:
    """The source of a resolve is multisampled."""
    if end.image.samples != 1:
        return Holds(translatable("The source has {samples} samples.", samples=end.image.samples))
    return Broken("The source has one sample.", "Copy or blit it instead.", end.names.image)


@BLIT.src.image("VUID-vkCmdBlitImage-srcImage-06421")
@BLIT.dst.image("VUID-vkCmdBlitImage-dstImage-06422")
@explained(example=Sample({"format": f"<{_RGBA} / G8B8G8R8_422_UNORM>"}))
def is_not_ycbcr(end: End) -> Outcome:
    """The $end of a blit is not in a Y'CbCr format."""
    if not end.image.needs_conversion:
        return HOLDS
    problem = f"`{end.image.format}` is a Y'CbCr format, which cannot be blitted."
    return Broken(problem, "Copy it, or sample it in a shader.", end.names.image)


_SUBSAMPLED = Sample(
    {"flags": "<0 / SUBSAMPLED>"}, device="{extensions: [VK_EXT_fragment_density_map]}"
)


@UPLOAD.dst.image("VUID-vkCmdCopyBufferToImage-dstImage-07969")
@DOWNLOAD.src.image("VUID-vkCmdCopyImageToBuffer-srcImage-07969")
@COPY.src.image("VUID-vkCmdCopyImage-srcImage-07969")
@COPY.dst.image("VUID-vkCmdCopyImage-dstImage-07969")
@explained(example=_SUBSAMPLED)
def is_not_subsampled(end: End) -> Outcome:
    """The $end is not `SUBSAMPLED`."""
    if "SUBSAMPLED" not in end.image.flags:
        return HOLDS
    return Broken(f"The {end.noun} is `SUBSAMPLED`.", "Drop that flag.", end.names.image)


@BLIT.command("VUID-vkCmdBlitImage-dstImage-02545")
@RESOLVE.command("VUID-vkCmdResolveImage-dstImage-02546")
@explained(example=_SUBSAMPLED)
def neither_is_subsampled(transfer: ImageTransfer) -> Outcome:
    """Neither image is `SUBSAMPLED`."""
    outcome = is_not_subsampled(transfer.src)
    return outcome if isinstance(outcome, Broken) else is_not_subsampled(transfer.dst)


@UPLOAD.command("VUID-vkCmdCopyBufferToImage-regionCount-arraylength")
@DOWNLOAD.command("VUID-vkCmdCopyImageToBuffer-regionCount-arraylength")
@COPY.command("VUID-vkCmdCopyImage-regionCount-arraylength")
@BLIT.command("VUID-vkCmdBlitImage-regionCount-arraylength")
@RESOLVE.command("VUID-vkCmdResolveImage-regionCount-arraylength")
@explained(example=Sample(members={"regions": "[<{} / >]"}))
def has_a_region(transfer: ImageTransfer | BufferCopy) -> Outcome:
    """The command has at least one region."""
    if transfer.regions:
        return HOLDS
    return Broken("The command has no regions.", "Give it at least one.", "regions")
