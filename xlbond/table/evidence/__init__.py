"""Decide how a table is read, from its columns as a whole and from its own figures."""
