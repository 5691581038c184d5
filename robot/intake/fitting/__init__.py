"""The words of QSO lines, fitted to the fields of a contest's exchange."""
