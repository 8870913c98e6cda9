"""A user's file in, one typed table of positions out, each row knowing its line."""
