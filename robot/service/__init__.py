"""The jobs, and the daemon that schedules them."""
