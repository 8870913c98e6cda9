"""The expected book, its comparison with the booked one, and the store that keeps both."""
