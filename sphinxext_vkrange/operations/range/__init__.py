"""The `range` operation."""
