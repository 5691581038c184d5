"""Cabrillo, Ермак and typed tables: the sheet, its QSO lines and their columns."""
