"""Which parser gets a file, and with which settings."""
