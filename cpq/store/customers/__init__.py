"""Stores customers, their groups and the prices that are meant for them."""
