"""Each file format, read as sheets of text cells."""
