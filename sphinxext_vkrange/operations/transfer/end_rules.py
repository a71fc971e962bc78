"""What a transfer asks of each of its images as a whole."""

from ...engine.current_layout import is_in_layout
from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome
from ...vulkan.registry import LAYOUTS
from .. import shared
from .adding_rules import add, rule
from .rule_examples import Sample
from .structure import BufferCopy, End, ImageTransfer

_RGBA = "R8G8B8A8_UNORM"
_RESOLVABLE = "TRANSFER_SRC, TRANSFER_DST, COLOR_ATTACHMENT"

add(
    "layout",
    is_in_layout,
    "The subresources of the {end} are in the layout that the command names.",
    Sample({"currentLayout": "<GENERAL / SHADER_READ_ONLY_OPTIMAL>"}, layout="GENERAL"),
    upload="dstImageLayout-00180",
    download="srcImageLayout-00189",
    copy=("srcImageLayout-00128", "dstImageLayout-00133"),
    blit=("srcImageLayout-00221", "dstImageLayout-00226"),
    resolve=("srcImageLayout-00260", "dstImageLayout-00262"),
)


@rule(
    "end",
    Sample(layout="<GENERAL / SHADER_READ_ONLY_OPTIMAL>"),
    upload="dstImageLayout-01396",
    download="srcImageLayout-01397",
    copy=("srcImageLayout-01917", "dstImageLayout-01395"),
    blit=("srcImageLayout-01398", "dstImageLayout-01399"),
    resolve=("srcImageLayout-01400", "dstImageLayout-01401"),
)
def layout_allows_transfers(end: End) -> Outcome:
    """The {end} is in the transfer layout for its direction, `GENERAL` or `SHARED_PRESENT`."""
    if end.layout in end.allowed_layouts:
        return HOLDS
    problem = f"An image in `{end.layout}` cannot be the {end.noun} of a transfer."
    return Broken(problem, f"Move it to `{end.allowed_layouts[0]}` first.", end.names.layout)


@rule(
    "end",
    Sample(layout="<GENERAL / SHARED_PRESENT>"),
    upload="dstImageLayout-parameter",
    download="srcImageLayout-parameter",
    copy=("srcImageLayout-parameter", "dstImageLayout-parameter"),
    blit=("srcImageLayout-parameter", "dstImageLayout-parameter"),
    resolve=("srcImageLayout-parameter", "dstImageLayout-parameter"),
)
def layout_exists(end: End) -> Outcome:
    """The device's version or extensions have the layout of the {end}."""
    return shared.available(end.image.device, LAYOUTS, (end.layout,), end.names.layout)


@rule(
    "end",
    Sample({"usage": "<TRANSFER_SRC | TRANSFER_DST / SAMPLED>"}),
    upload="dstImage-00177",
    download="srcImage-00186",
    blit=("srcImage-00219", "dstImage-00224"),
    resolve=("srcImage-06762", "dstImage-06764"),
)
def has_transfer_usage(end: End) -> Outcome:
    """The {end} has the transfer usage for its direction."""
    what = f"the {end.noun} of a transfer"
    return shared.has_usage(end.image.usage, (end.transfer_bit,), what, end.names.image)


def _with_features(features: str, extension: str = "") -> Sample:
    """An example that holds if its format has these features."""
    extensions = f"extensions: [{extension}], " if extension else ""
    return Sample(device=f"{{{extensions}formats: {{{_RGBA}: [<{features} / SAMPLED_IMAGE>]}}}}")


def _has_feature(end: End, *features: str) -> Outcome:
    return shared.has_format_feature(end.image, end.image.format, features, end.names.image)


@rule(
    "end",
    _with_features(_RESOLVABLE),
    upload="dstImage-01997",
    download="srcImage-01998",
    copy=("srcImage-01995", "dstImage-01996"),
    resolve=("srcImage-06763", "dstImage-06765"),
)
def format_allows_transfers(end: End) -> Outcome:
    """The format of the {end} has the transfer feature for its direction."""
    if not shared.has_maintenance1(end.image.device):  # Until then, every format has both.
        return NOT_APPLICABLE
    return _has_feature(end, end.transfer_bit)


@rule("end", _with_features("BLIT_SRC, BLIT_DST"), blit=("srcImage-01999", "dstImage-02000"))
def format_allows_blits(end: End) -> Outcome:
    """The format of the {end} has the blit feature for its direction."""
    return _has_feature(end, "BLIT_SRC" if end.is_source else "BLIT_DST")


@rule("end", _with_features(_RESOLVABLE), resolve=("", "dstImage-02003"))
def resolve_writes_an_attachment(end: End) -> Outcome:
    """Without `maintenance10`, the destination's format can be a colour attachment."""
    if end.image.device.feature("maintenance10"):
        return NOT_APPLICABLE
    return _has_feature(end, "COLOR_ATTACHMENT")


@rule(
    "end", _with_features(_RESOLVABLE, "VK_KHR_maintenance10"), resolve=("", "maintenance10-11799")
)
def resolve_writes_any_attachment(end: End) -> Outcome:
    """With `maintenance10`, the destination's format can be some kind of attachment."""
    if not end.image.device.feature("maintenance10"):
        return NOT_APPLICABLE
    return _has_feature(end, "COLOR_ATTACHMENT", "DEPTH_STENCIL_ATTACHMENT")


@rule(
    "end",
    _with_features(
        f"{_RESOLVABLE}, LINEAR_COLOR_ATTACHMENT",
        "VK_NV_linear_color_attachment",
    )._replace(own={"tiling": "LINEAR"}),
    resolve=("", "linearColorAttachment-06519"),
)
def resolve_writes_a_linear_attachment(end: End) -> Outcome:
    """With `linearColorAttachment`, a linear destination's format has that feature."""
    if end.image.tiling != "LINEAR" or not end.image.device.feature("linearColorAttachment"):
        return NOT_APPLICABLE
    return _has_feature(end, "LINEAR_COLOR_ATTACHMENT")


@rule(
    "end",
    Sample({"samples": "<1 / 4>"}),
    upload="dstImage-07973",
    download="srcImage-07973",
    blit=("srcImage-00233", "dstImage-00234"),
    resolve=("", "dstImage-00259"),
)
def has_one_sample(end: End) -> Outcome:
    """The {end} is not multisampled."""
    if end.image.samples == 1:
        return HOLDS
    problem = f"The {end.noun} has {end.image.samples} samples, but this command needs 1."
    fix = "Resolve it into another image first." if end.is_source else "Use an image of one sample."
    return Broken(problem, fix, end.names.image)


@rule("end", Sample({"samples": "<4 / 1>"}), resolve=("srcImage-00257", ""))
def has_several_samples(end: End) -> Outcome:
    """The source of a resolve is multisampled."""
    if end.image.samples != 1:
        return Holds(f"The source has {end.image.samples} samples.")
    return Broken("The source has one sample.", "Copy or blit it instead.", end.names.image)


@rule(
    "end",
    Sample({"format": f"<{_RGBA} / G8B8G8R8_422_UNORM>"}),
    blit=("srcImage-06421", "dstImage-06422"),
)
def is_not_ycbcr(end: End) -> Outcome:
    """The {end} of a blit is not in a Y'CbCr format."""
    if not end.image.needs_conversion:
        return HOLDS
    problem = f"`{end.image.format}` is a Y'CbCr format, which cannot be blitted."
    return Broken(problem, "Copy it, or sample it in a shader.", end.names.image)


_SUBSAMPLED = Sample(
    {"flags": "<0 / SUBSAMPLED>"}, device="{extensions: [VK_EXT_fragment_density_map]}"
)


@rule(
    "end",
    _SUBSAMPLED,
    upload="dstImage-07969",
    download="srcImage-07969",
    copy=("srcImage-07969", "dstImage-07969"),
)
def is_not_subsampled(end: End) -> Outcome:
    """The {end} is not `SUBSAMPLED`."""
    if "SUBSAMPLED" not in end.image.flags:
        return HOLDS
    return Broken(f"The {end.noun} is `SUBSAMPLED`.", "Drop that flag.", end.names.image)


@rule("command", _SUBSAMPLED, blit="dstImage-02545", resolve="dstImage-02546")
def neither_is_subsampled(transfer: ImageTransfer) -> Outcome:
    """Neither image is `SUBSAMPLED`."""
    outcome = is_not_subsampled(transfer.src)
    return outcome if isinstance(outcome, Broken) else is_not_subsampled(transfer.dst)


@rule(
    "command",
    Sample(members={"regions": "[<{} / >]"}),
    upload="regionCount-arraylength",
    download="regionCount-arraylength",
    copy="regionCount-arraylength",
    blit="regionCount-arraylength",
    resolve="regionCount-arraylength",
)
def has_a_region(transfer: ImageTransfer | BufferCopy) -> Outcome:
    """The command has at least one region."""
    if transfer.regions:
        return HOLDS
    return Broken("The command has no regions.", "Give it at least one.", "regions")
