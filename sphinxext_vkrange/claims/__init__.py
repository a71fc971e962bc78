"""Facts, `expect`, cases and sweeps."""
