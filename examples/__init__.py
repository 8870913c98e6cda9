"""Made-up books and notices, for the demo and the manual."""

DEMO_FILES = ("ford-before.csv", "ford-booked.csv")
DEMO_CLOSE = "241.80"
