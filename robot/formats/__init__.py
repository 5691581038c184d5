"""Bytes to logs: encodings, containers and log formats."""
