"""Stored customers, their groups and their prices."""
