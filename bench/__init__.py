"""The benchmark: `make bench`, or `make bench ONLY=name` for one part."""
