"""Made-up books and notices, for the demo and the manual."""
