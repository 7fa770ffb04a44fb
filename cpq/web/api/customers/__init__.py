"""The routes of customers, their groups and their own prices."""
