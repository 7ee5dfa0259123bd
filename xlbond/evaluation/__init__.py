"""Run a measure on one bond or on arrays of them, and say which bond is at fault."""
