"""Reports for the terminal: legible at 80 columns, with no digit ever cut off."""
