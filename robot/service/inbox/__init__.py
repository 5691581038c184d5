"""Mail comes in: it is fetched, stored, and sorted into logs, letters, protests, commands and bounces."""
