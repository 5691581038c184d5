"""What judges may decide, as one table of kinds. It knows no mailbox or database."""
