"""YAML, C and C++, and profiles into structures, with positions."""
