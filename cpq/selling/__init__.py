"""What a price becomes once someone buys: a summary, a signed token, the lines of a quote."""
