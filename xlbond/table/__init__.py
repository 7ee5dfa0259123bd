"""A user's table of bonds: decide how it is read, price it, check it against itself, and report.

A file (`files`), a frame (`frames`) or a range becomes a `Table`. `evidence.infer_layout` reads it
through once, and tries each likely reading on a sample. `valuation` reads it again, a batch of
rows at a time: `meaning` says what each row is, the public functions price it, and `checks`
compares the results with the file's own figures. `output` takes those batches.
"""
