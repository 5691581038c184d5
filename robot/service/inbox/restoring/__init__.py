"""After a restore: bringing back what happened since the backup, from the mail that the mailboxes still hold."""
