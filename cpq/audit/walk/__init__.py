"""Tries configurations with the real calculation: all of them, or a sample."""
