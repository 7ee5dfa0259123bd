"""The table in a file, which is known by its content and not by its name."""

import re
from pathlib import Path

from xlbond.table.files.delimited import read_text_table
from xlbond.table.files.rows import Progress, Table
from xlbond.table.options import Options, TableError

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # xlsx, xlsb and ods; xls
_XML_WORKBOOK = re.compile(rb"\W*<\?xml.*<(\w+:)?Workbook\s[^<>]*:office:spreadsheet", re.DOTALL)
_OTHERS = {b"%PDF-": "a PDF", b"PAR1": "Parquet, which `xlbond.price_table` takes as a frame"}


def open_table(
    path: Path, options: Options, sheet: str | None, encoding: str | None, progress: Progress
) -> Table:
    if path.exists() and not path.is_file():
        raise TableError("it is a folder or a stream; it must be a file")
    with path.open("rb") as file:
        start = file.read(2000)
    if start.startswith(_WORKBOOKS) or _XML_WORKBOOK.match(start):
        from xlbond.table.files.sheets import read_sheet_table

        return read_sheet_table(path, options, sheet, progress)
    for mark, kind in _OTHERS.items():
        if start.startswith(mark):
            raise TableError(f"it must be CSV, TSV or a workbook, and is {kind}")
    if sheet is not None:
        raise TableError("it is a text file, so it has no sheets")
    return read_text_table(path, options, encoding)
