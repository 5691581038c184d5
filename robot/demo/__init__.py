"""Simulated contests and loopback mail servers."""
