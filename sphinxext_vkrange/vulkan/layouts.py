"""Which image layouts match, by the spec's equivalences for each aspect."""

_GENERIC = {
    "DEPTH": {
        "DEPTH_ATTACHMENT_OPTIMAL": "ATTACHMENT_OPTIMAL",
        "DEPTH_STENCIL_ATTACHMENT_OPTIMAL": "ATTACHMENT_OPTIMAL",
        "DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL": "ATTACHMENT_OPTIMAL",
        "DEPTH_READ_ONLY_OPTIMAL": "READ_ONLY_OPTIMAL",
        "DEPTH_STENCIL_READ_ONLY_OPTIMAL": "READ_ONLY_OPTIMAL",
        "DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL": "READ_ONLY_OPTIMAL",
    },
    "STENCIL": {
        "STENCIL_ATTACHMENT_OPTIMAL": "ATTACHMENT_OPTIMAL",
        "DEPTH_STENCIL_ATTACHMENT_OPTIMAL": "ATTACHMENT_OPTIMAL",
        "DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL": "ATTACHMENT_OPTIMAL",
        "STENCIL_READ_ONLY_OPTIMAL": "READ_ONLY_OPTIMAL",
        "DEPTH_STENCIL_READ_ONLY_OPTIMAL": "READ_ONLY_OPTIMAL",
        "DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL": "READ_ONLY_OPTIMAL",
    },
}
_GENERIC_FOR_COLOR = {
    "COLOR_ATTACHMENT_OPTIMAL": "ATTACHMENT_OPTIMAL",
    "SHADER_READ_ONLY_OPTIMAL": "READ_ONLY_OPTIMAL",
}


def generic_layout(layout: str, aspect: str) -> str:
    """What a layout means for one aspect: `ATTACHMENT_OPTIMAL`, `READ_ONLY_OPTIMAL` or itself."""
    return _GENERIC.get(aspect, _GENERIC_FOR_COLOR).get(layout, layout)


def layouts_match(one: str, other: str, aspect: str) -> bool:
    return one == other or generic_layout(one, aspect) == generic_layout(other, aspect)
