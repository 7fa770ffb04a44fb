"""Prices that depend on who buys: price codes, their candidates, and the choice between them."""
