"""A log, the rules and its arrival give a decision and findings."""
