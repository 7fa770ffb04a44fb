"""The types of pricing block, one to a file, and their base class in `block.py`."""
