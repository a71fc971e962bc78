"""Defaults of settings, for the modules that are loaded before any page is read."""

DEFAULT_SHOW = "source verdict table diagrams"
