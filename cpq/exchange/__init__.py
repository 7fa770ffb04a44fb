"""Other people's files <-> documents."""
