"""Rules that load, but can never apply. In doubt, nothing is said."""
