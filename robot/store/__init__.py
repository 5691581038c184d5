"""SQLite, raw messages and the outbox."""
