"""From scores to places, teams and awards."""
