"""Explains a price or a refusal: the breakdown, the nearest sizes, the price curve."""
