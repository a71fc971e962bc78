"""The rules, one module per structure or topic. Importing a module registers its rules."""

from . import (  # noqa: F401
    barrier,
    barrier_layouts,
    clear,
    image,
    image_flags,
    image_format,
    image_limits,
    image_stencil,
    layout,
    ranges,
    sparse,
    use,
    view,
    view_extensions,
    view_format,
    view_usage,
)
