"""What routes are built from: reading a request, writing a reply, and describing both."""
