"""Naming the cause of each break, by replaying faults."""
