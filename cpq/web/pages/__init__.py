"""The routes that answer with HTML, or with the files that a page loads."""
