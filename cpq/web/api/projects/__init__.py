"""The routes that build projects, check them and publish them."""
