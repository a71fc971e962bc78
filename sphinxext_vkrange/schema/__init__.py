"""Files, YAML with lines, and typed members."""
