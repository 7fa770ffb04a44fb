"""Each detector watches the trials for one kind of fault, and sorts what it sees by cause."""
