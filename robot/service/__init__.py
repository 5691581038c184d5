"""The daemon and its jobs, with a room for each stage that a contest's mail goes through."""
