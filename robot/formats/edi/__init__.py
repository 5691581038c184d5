"""EDI (REG1TEST): its sections and its records."""
