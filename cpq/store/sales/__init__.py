"""Stores the records of selling: calculations, quotes, signing secrets and webhooks."""
