"""Makes, adds up, changes and shows quotes, with no database and no request."""
