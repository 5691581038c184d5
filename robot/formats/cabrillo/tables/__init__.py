"""Logs whose columns are not in Cabrillo's order: cells, headings, and what each column holds."""
