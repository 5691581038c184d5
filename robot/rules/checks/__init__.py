"""The checks on a contest's keys, a file for each topic."""
