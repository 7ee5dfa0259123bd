"""A priced table as a workbook to send on. `workbook` puts the sheets together."""
