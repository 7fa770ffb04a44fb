"""The project document: its schemas, how it compiles into a model, and how it is edited."""
