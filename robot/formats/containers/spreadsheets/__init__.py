"""Workbooks as text."""
