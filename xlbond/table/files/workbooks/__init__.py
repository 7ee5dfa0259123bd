"""The cells of a workbook's sheets, for each kind of workbook. Only saved values are read."""
