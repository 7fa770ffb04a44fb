"""The compiler's readers: each takes a part of a document, and gives it stored and compiled."""
