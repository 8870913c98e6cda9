"""Every step phrase."""
