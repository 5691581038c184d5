"""IMAP, MIME, SMTP and providers. Knows nothing of contests."""
