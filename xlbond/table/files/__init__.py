"""Open a file, and find the table's rows in it."""
