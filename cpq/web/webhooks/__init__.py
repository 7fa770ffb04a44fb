"""Tells other systems of events, in the Standard Webhooks form."""
