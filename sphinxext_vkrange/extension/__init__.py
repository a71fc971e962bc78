"""The Sphinx extension. `registration.setup` is the way in."""
