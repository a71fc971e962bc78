"""What the fronts share: options, excerpts of code, and the groups of a page."""
