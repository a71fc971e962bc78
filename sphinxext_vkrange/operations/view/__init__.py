"""The `view` operation."""
