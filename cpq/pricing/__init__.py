"""The compiled model of a project, and the one function that prices a configuration with it."""
