"""Operators, coaches and the name that may be published, from a log's headers."""
