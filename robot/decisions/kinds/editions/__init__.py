"""Answers to the review, and the signing and reopening of final results."""
