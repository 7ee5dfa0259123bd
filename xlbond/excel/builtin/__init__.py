"""Excel's own securities functions, on Excel's rules and with its quirks."""
