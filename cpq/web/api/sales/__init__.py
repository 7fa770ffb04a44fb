"""The routes that sell: prices, price tokens, quotes, their history and webhooks."""
