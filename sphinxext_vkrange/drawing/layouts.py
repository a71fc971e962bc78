"""How a layout looks, which is the same in every picture."""

#: The short name and the paint of each common layout.
_LOOKS = {
    None: ("?", "grey"),
    "UNDEFINED": ("UNDEF", "grey"),
    "PREINITIALIZED": ("PREINIT", "grey"),
    "TRANSFER_DST_OPTIMAL": ("DST", "blue"),
    "TRANSFER_SRC_OPTIMAL": ("SRC", "orange"),
    "SHADER_READ_ONLY_OPTIMAL": ("READ", "green"),
    "COLOR_ATTACHMENT_OPTIMAL": ("COLOR", "purple"),
    "DEPTH_STENCIL_ATTACHMENT_OPTIMAL": ("DS", "purple"),
    "DEPTH_STENCIL_READ_ONLY_OPTIMAL": ("DS READ", "green"),
    "DEPTH_ATTACHMENT_OPTIMAL": ("DEPTH", "purple"),
    "GENERAL": ("GEN", "purple"),
    "PRESENT_SRC": ("PRESENT", "orange"),
}


def look_of(layout: str | None) -> tuple[str, str]:
    """Its short name and its paint. None is an unknown layout."""
    if layout is None or layout in _LOOKS:
        return _LOOKS[layout]
    words = layout.removesuffix("_OPTIMAL").replace("DEPTH_STENCIL", "DS").split("_")
    return "".join(word if word == "DS" else word[:2].title() for word in words), "purple"
