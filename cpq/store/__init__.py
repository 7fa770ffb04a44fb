"""What is kept between requests: the database, and the cache of compiled models."""
