"""After the deadline: closing, judging again, finalising, and announcing each edition."""
