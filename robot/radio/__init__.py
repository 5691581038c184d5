"""Calls, bands, modes, locators, countries and oblasts."""
