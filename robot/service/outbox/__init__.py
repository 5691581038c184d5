"""Mail goes out: it is queued with its purpose, capped, and sent gently."""
