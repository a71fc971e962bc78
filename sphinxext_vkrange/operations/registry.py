"""Importing a module registers its rules, in the order in which they run."""

from importlib import import_module

for _module in (
    "barrier.range_rules barrier.layout_rules clear.rules image.shape_rules image.flag_rules "
    "image.format_rules image.limit_rules image.stencil_rules memory.rules range.rules "
    "sparse.rules view.use_rules view.extension_rules view.usage_rules"
).split():
    import_module(f".{_module}", __package__)
