"""What a shopper can choose: combinations of options, and the points worth trying on each axis."""
