"""Mending a log's header in a form: the files to start from, the form's fields, and writing the answers back."""
