"""What a price becomes once someone buys: a summary in words, a signed token, or a quote."""
