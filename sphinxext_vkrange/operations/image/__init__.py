"""The `image` operation."""
