"""One result, rendered for each reader."""
