"""Shapes, and those as SVG, LaTeX and text."""
