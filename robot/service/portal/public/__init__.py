"""What the public pages show and do: a contest's standing facts, checking a log, and submitting it."""
