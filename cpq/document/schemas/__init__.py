"""The shape of each part of a document. The readers check what the parts say of each other."""
