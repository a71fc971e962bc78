"""The `memory` operation."""
