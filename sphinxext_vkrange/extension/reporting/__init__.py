"""Reporting when a build ends: the log, the exit status and the report files."""
