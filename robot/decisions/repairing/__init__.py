"""What the kinds of repair share: reading the words that judges type, and wording a repair."""
