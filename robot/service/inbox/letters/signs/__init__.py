"""The signs by which a text is known for a grievance, a greeting card, a word to the judges or a machine's."""
