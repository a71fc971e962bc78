"""A result into words, tables and HTML."""
