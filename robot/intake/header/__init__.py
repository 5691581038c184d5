"""What a header says of people and of check bands, and whether its letters survived."""
