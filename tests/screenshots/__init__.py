"""Takes the manual's pictures, by following each guide in a browser: `make screenshots`."""
