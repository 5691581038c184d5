"""Folders of logs, of results and of exports, read and written with no mailbox or database."""
