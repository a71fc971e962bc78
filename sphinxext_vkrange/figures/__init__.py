"""A result into words and shapes; shapes into SVG, LaTeX and text."""
