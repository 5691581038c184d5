"""What one word of any format may be: a date, a frequency, a mode, a call, a tag; and whole columns of them."""
