"""Traits, conditions and formulas: how they are read, checked and worked out."""
