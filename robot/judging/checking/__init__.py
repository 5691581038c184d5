"""The cross-check: pairing lines, and what the other logs say of each."""
