"""The JSON API, one blueprint to a resource."""
