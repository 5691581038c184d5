"""The static results site."""
