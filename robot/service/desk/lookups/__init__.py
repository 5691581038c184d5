"""What a judge may ask to see. Asking decides nothing, and no entrant hears of it."""
