"""Talking to mail servers: an account and its provider, IMAP and its folders, SMTP, and what a failure means."""
