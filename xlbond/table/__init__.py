"""A user's table of bonds: find the columns, decide how each is read, price, and report.

A file (`files`), a frame (`frames`) or a range becomes a `Table`. `infer_layout` reads it through
once, to decide what one cell cannot tell. `valuation` reads it again, a batch of rows at a time,
and prices each batch with the public functions. `output` takes those batches.
"""
