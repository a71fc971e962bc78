"""What the fronts share: options, excerpts of code, the groups of a page, and its blocks."""
