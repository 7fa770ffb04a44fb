"""Each part of a checked document -> its part of the model."""
