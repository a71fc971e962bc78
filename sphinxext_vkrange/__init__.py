"""Doctest for Vulkan image examples."""

__version__ = "0.1.0"
