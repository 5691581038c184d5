"""What the rules limit in one log: changes, time on a band, operating time and repeats."""
