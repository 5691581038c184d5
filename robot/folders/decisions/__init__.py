"""decisions.toml: what judges decide of a folder of logs, and the repairs that are proposed to them."""
