"""The cells of the Bonds sheet, as two readers that share no code with the writer see them."""

import csv
import errno
import io
import tempfile
import zipfile
from datetime import date, datetime

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from tests.system import save_with_libreoffice
from xlbond.table.files import rows
from xlbond.table.output.xlsx import workbook

TEXTS = [
    *("=1+1", "{=1+1}", "+A1", "@x", "#N/A", "http://example.com", "<r>&</r>", "a<b>]]>&amp;\"'"),
    *("a\x01b", "a\nb\tc", "a_x000D_b", "a\uffffb", "é中😀"),
    *("<r>_x0041_</r>", "<r>\x01</r>", "x" * 32_767, "  padded "),
]


def table_of(names, heading="Name"):
    text = io.StringIO()
    bonds = [[name, 4, "2031-01-30", 99.5] for name in names]
    csv.writer(text).writerows([[heading, "Coupon", "Maturity", "Price"], *bonds])
    return text.getvalue()


def first_column(path, sheet="Bonds"):
    return [row[0] for row in CalamineWorkbook.from_path(path).get_sheet_by_name(sheet).to_python()]


def test_a_users_text_stays_as_it_is(price, tmp_path):
    texts = ["_x000D_x000A_", "a_x0041\x02b", "a\r\nb", *TEXTS]  # two escapes would share an _
    price(table_of(texts), output="out.xlsx")
    path = tmp_path / "out.xlsx"
    assert first_column(path)[1:] == texts
    assert first_column(path, "What if")[-len(TEXTS) :] == [text[:200].strip() for text in TEXTS]
    book = openpyxl.load_workbook(path)
    cells = [*book["Bonds"]["A"], *book["What if"]["A"][-len(TEXTS) :]]
    assert {cell.data_type for cell in cells} == {"s"}


def test_libreoffice_reads_the_same_text(price, tmp_path):
    texts = [text for text in TEXTS if text.isprintable()]
    price(table_of(texts), output="out.xlsx")
    assert first_column(save_with_libreoffice(tmp_path / "out.xlsx", "ods", tmp_path))[1:] == texts


@pytest.mark.parametrize("text", ["x" * 32_768, "😀" * 16_384], ids=["letters", "emoji"])
def test_text_too_long_for_a_cell_is_refused_and_not_cut(price, tmp_path, text):
    assert price(table_of([text]), output="out.xlsx").refused("32,767", ".csv")
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]


def test_a_sheets_values_keep_their_kinds(price, tmp_path):
    values = [True, datetime(2026, 1, 30, 16, 30), datetime(2026, 1, 30), 1e-7, 1e22, None, 7]
    source = openpyxl.Workbook()
    source.active.append(["Other", "Coupon", "Maturity", "Price"])
    for value in values:
        source.active.append([value, 4, date(2031, 1, 30), 99.5])
    source.save(tmp_path / "in.xlsx")
    price(tmp_path / "in.xlsx", output="out.xlsx")
    cells = openpyxl.load_workbook(tmp_path / "out.xlsx")["Bonds"]["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [
        *zip(values, "bddnnnn", strict=True)
    ]


def test_every_row_of_every_batch_has_the_numbers_of_the_csv_to_the_bit(
    price, tmp_path, monkeypatch
):
    monkeypatch.setattr(rows, "BATCH_CELLS", 30)
    table = "Coupon,Maturity,Price\n" + "".join(f"4,2031-01-30,{90 + n / 7}\n" for n in range(45))
    price(table, output="out.xlsx")
    with (tmp_path / "out.xlsx").open("rb") as file:  # read-only goes by the sheet's stated extent
        headings, *cells = openpyxl.load_workbook(file, read_only=True)["Bonds"].values
    place = headings.index("xb_yield")
    assert [row[place] for row in cells] == price(table).numbers("xb_yield")


def test_a_small_workbook_is_a_plain_zip_file(price, tmp_path):
    price(table_of(["a"]), output="out.xlsx")
    with zipfile.ZipFile(tmp_path / "out.xlsx") as archive:
        parts = {(part.extract_version, part.compress_type) for part in archive.infolist()}
    assert parts == {(20, zipfile.ZIP_DEFLATED)}


def test_a_full_scratch_disk_is_one_line_and_leaves_nothing(price, tmp_path, monkeypatch):
    def full_disk():
        def write(_):
            raise OSError(errno.ENOSPC, "No space left on device")

        file = tempfile.NamedTemporaryFile(dir=tmp_path)  # noqa: SIM115
        file.write = write
        return file

    monkeypatch.setattr(workbook, "TemporaryFile", full_disk)
    assert price(table_of(["a"]), output="out.xlsx").refused("cannot write", "No space")
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]
