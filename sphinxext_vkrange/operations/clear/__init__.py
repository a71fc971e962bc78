"""The `clear` operation."""
