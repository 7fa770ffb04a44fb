"""The types of pricing block as a document holds them: a file each, with schema and reader."""
