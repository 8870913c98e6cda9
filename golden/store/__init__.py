"""Evidence and golden files in SQLite."""
