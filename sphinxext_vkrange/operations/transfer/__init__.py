"""Copies, blits and resolves, each with its `2` form."""
