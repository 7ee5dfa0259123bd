"""Excel 2003's XML, as a fund writes it by hand."""

from pytest import approx  # noqa: PT013


def cell(value, kind="String", attributes=""):
    return f'<ss:Cell {attributes}><ss:Data ss:Type="{kind}">{value}</ss:Data></ss:Cell>'


def book(*rows):
    headings = "".join(map(cell, ["Name", "Sector", "Coupon", "Maturity", "Price"]))
    return f"""\ufeff\ufeff<?xml version="1.0"?>
    <ss:Workbook xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
    <ss:Styles><ss:Style ss:ID="p"><ss:NumberFormat ss:Format="Percent"/></ss:Style></ss:Styles>
    <ss:Worksheet ss:Name="Overview"><ss:Table><ss:Row>{cell("A fund")}</ss:Row></ss:Table>
    </ss:Worksheet>
    <ss:Worksheet ss:Name="Holdings"><ss:Table><ss:Row/><ss:Row ss:Index="3">{headings}</ss:Row>
    {"".join(f"<ss:Row>{''.join(row)}</ss:Row>" for row in rows)}
    </ss:Table></ss:Worksheet></ss:Workbook>"""


def test_its_cells_stand_in_their_columns_with_their_types(price):
    first = [cell("M&M &amp; Co", attributes='ss:MergeAcross="1"'), cell(4, "Number")]
    first += [cell("2031-01-30T00:00:00.000", "DateTime", 'ss:MergeDown="2"'), cell(100, "Number")]
    last = cell(100, "Number", 'ss:Index="5"')
    second = [
        cell("<![CDATA[B&B]]>"),
        cell("-", "Number"),
        cell(0.05, "Number", 'ss:StyleID="p"'),
        last,
    ]
    third = [cell("C"), '<ss:Cell ss:Index="3" ss:Formula="=2+4"/>', last]
    run = price(book(first, second, third))
    assert run.numbers("xb_yield") == [approx(0.04), approx(0.05), None]
    assert list(run.rows[0].values())[:5] == ["M&M & Co", "", "4", "2031-01-30", "100"]
    assert run.rows[1]["Name"] == "B&B"
    assert "no saved value" in run.problems[2]


def test_one_that_is_cut_short_gets_one_line(price):
    assert price(book()[:-30]).refused("cannot be read as a workbook")
