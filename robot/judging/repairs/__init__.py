"""Judges' repairs. They are made on a copy of an entry, so the log itself stays as it was sent."""
