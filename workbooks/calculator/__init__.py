"""Build `workbooks/calculator.xlsx`, which prices a bond in Excel with nothing installed.

The .txt files hold its functions. `source` turns them into the text that Excel stores, with
`core_data` filled in, and `book` writes them into a workbook with its `sheets`.
"""
