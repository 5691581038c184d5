"""Entries, rules and rulings give verdicts, scores, standings and awards."""
