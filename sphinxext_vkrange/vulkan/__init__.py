"""Vulkan structures, devices and tables. Private, like every submodule."""
