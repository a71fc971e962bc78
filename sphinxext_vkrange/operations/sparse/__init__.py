"""The `sparse` operation."""
