"""The five pricing blocks, one to a file."""
