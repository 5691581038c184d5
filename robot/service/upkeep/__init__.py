"""For the operator: status, doctor, backups and systemd units."""
