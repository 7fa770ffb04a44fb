"""What happens around every request: the gateway, proxies, headers, CORS and rate limits."""
