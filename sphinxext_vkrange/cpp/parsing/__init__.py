"""Text into syntax trees, and the functions, classes and aliases that they define."""
