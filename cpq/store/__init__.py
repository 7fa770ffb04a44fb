"""What is kept between requests: the database, and the cache of compiled models."""

# Tables name each other in their foreign keys, so each needs all to be declared.
import cpq.store.accounts.tables
import cpq.store.customers.tables
import cpq.store.projects.tables
import cpq.store.sales.tables  # noqa: F401
