"""The `barrier` operation."""
