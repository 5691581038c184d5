"""The schema of contests.toml, and its errors."""
