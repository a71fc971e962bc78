"""Running the code: expressions, statements, branches, loops and calls."""
