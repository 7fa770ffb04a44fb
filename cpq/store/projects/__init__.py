"""Stored projects: drafts, published versions, pictures and the cache of compiled models."""
