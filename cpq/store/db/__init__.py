"""The database itself: connections, locks, paging and migrations."""
