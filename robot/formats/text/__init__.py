"""Bytes to text: byte-order marks, code pages and invisible characters."""
