"""Total a priced table, and write it."""
