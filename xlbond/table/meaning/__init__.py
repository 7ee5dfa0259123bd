"""Work out what a table means: which column holds which field, and how each is read."""
