"""The calculator's functions, run by IronCalc, give the core's numbers and the core's errors."""

import itertools
import random
from datetime import date, timedelta

import pytest

from tests.bonds import BOND, DAYS_1900_TO_1904, IN_DAYS, IN_MONTHS, Bond, random_bonds, serial
from tests.workbooks.calculator.sheet import Sheet
from xlbond import Basis, excel
from xlbond.excel.values import OMITTED, CellError
from xlbond.reading import notation

# Each with the core's function, and its arguments' places among those of PRICE.
FUNCTIONS = {
    "BOND.PRICE": (excel.PRICE_EXT, (0, 1, 2, 3, 4, 5, 6)),
    "BOND.YIELD": (excel.YIELD_EXT, (0, 1, 2, 3, 4, 5, 6)),
    "BOND.ACCRUED": (excel.ACCRUED, (0, 1, 2, 5, 6)),
    "BOND.DURATION": (excel.DURATION_EXT, (0, 1, 2, 3, 5, 6)),
    "BOND.MDURATION": (excel.MDURATION_EXT, (0, 1, 2, 3, 5, 6)),
}
USUAL = Bond(*BOND)
each_function = pytest.mark.parametrize("name", FUNCTIONS)


def agree(name, bonds, **settings):
    """Gives the results. For BOND.YIELD, a bond's `yld` holds its price."""
    core, places = FUNCTIONS[name]
    rows = [[bond[place] for place in places] for bond in bonds]
    found = Sheet(name, rows, **settings).calculate().results()
    wrong = []
    for row, result in zip(rows, found, strict=True):
        right = core(*row, **settings)
        if result != (pytest.approx(right, abs=1e-9, rel=1e-12) if type(right) is float else right):
            wrong.append((row, result, right))
    assert not wrong, f"{len(wrong)} of {len(rows)} differ: {wrong[:8]}"
    return found


def quoted(name, bonds, **settings):
    if name != "BOND.YIELD":
        return bonds
    return [Bond(*bond)._replace(yld=excel.PRICE_EXT(*bond, **settings)) for bond in bonds]


def usual(name):
    return quoted(name, [USUAL])[0]


def numbers(results):
    return sum(type(result) is float for result in results)


def every_basis_and_frequency():
    for basis in range(20):
        frequencies = IN_MONTHS + (IN_DAYS if basis % 10 == 9 else ())
        bonds = random_bonds(2 * len(frequencies), basis)
        for bond, frequency in zip(bonds, itertools.cycle(frequencies)):
            yield bond._replace(frequency=frequency).cells


@each_function
def test_every_basis_and_frequency_agrees_with_the_core(name):
    found = agree(name, quoted(name, list(every_basis_and_frequency())))
    assert numbers(found) >= 0.99 * len(found)


@each_function
def test_a_workbook_on_the_1904_system_agrees_with_the_core(name):
    moved = [
        (settlement - DAYS_1900_TO_1904, maturity - DAYS_1900_TO_1904, *rest)
        for settlement, maturity, *rest in list(every_basis_and_frequency())[::3]
    ]
    found = agree(name, quoted(name, moved, date1904=True), date1904=True)
    assert numbers(found) >= 0.98 * len(found)


@pytest.mark.parametrize("basis", range(20))
def test_days_are_counted_as_in_the_core_around_every_kind_of_month_end(basis):
    ends = date(2023, 2, 28), date(2024, 2, 29), date(2024, 4, 30), date(2024, 8, 31)
    settlements = [serial(end) + days for end in ends for days in (-1, 0, 1)]
    settlements += [serial(date(2023, 3, day)) for day in (30, 31)]
    maturities = [serial(date(2028, *day)) for day in ((2, 28), (2, 29), (4, 30), (8, 30), (8, 31))]
    draw = random.Random(basis)
    pairs = itertools.product(settlements, [*maturities, serial(date(2029, 2, 28))])
    bonds = [(*pair, 0.06, 0, 100, draw.choice(IN_MONTHS), basis) for pair in pairs]
    assert numbers(agree("BOND.ACCRUED", bonds)) == len(bonds)


@each_function
def test_zero_tiny_negative_and_high_yields_lose_no_digits(name):
    sizes = 0, 1e-16, 1e-13, 1e-10, 1e-8, 1e-6, 1e-4, 0.01, 0.09
    yields = [*sizes, *(-size for size in sizes), 0.5, 3.0]
    bonds = [
        USUAL._replace(yld=yld, rate=rate, frequency=frequency, maturity=USUAL.settlement + days)
        for yld in yields
        for rate, frequency, days in ((0.05, 12, 36_500), (0, 1, 4000), (-0.004, 2, 900))
    ]
    assert numbers(agree(name, quoted(name, bonds))) >= len(bonds) - 2


@each_function
def test_the_last_period_agrees_even_with_no_days_left(name):
    maturity = date(2025, 8, 31)
    bonds = [
        Bond(maturity - timedelta(days), maturity, 0.05, yld, 101, 2, basis).cells
        for days in (1, 2, 3, 183, 184, 185)
        for basis in (0, 1, 2, 4, 9)
        for yld in (0.04, -0.01, -2.5)
    ]
    assert numbers(agree(name, quoted(name, bonds))) > len(bonds) / 2


def test_a_yield_is_found_or_refused_as_in_the_core_at_any_price():
    bonds = [
        USUAL._replace(
            yld=price, rate=rate, redemption=redemption, maturity=USUAL.settlement + days
        )
        for price in (-500, -1, 0, 0.01, 30, 100, 1e4)
        for rate in (-3, -0.02, 0, 0.05)
        for redemption in (0, 100)
        for days in (100, 3000)
    ]
    assert 30 < numbers(agree("BOND.YIELD", bonds)) < len(bonds) - 30


@pytest.mark.parametrize("name", ["BOND.PRICE", "BOND.DURATION", "BOND.MDURATION"])
def test_extreme_yields_agree(name):
    yields = -1e6, -2.0, -1.999, -1.5, 50.0, 1e9, 1e300
    agree(name, [USUAL._replace(yld=y, rate=rate) for y in yields for rate in (0, 0.05)])


@pytest.mark.parametrize("date1904", [False, True])
def test_the_first_and_last_dates_of_a_workbook_agree(date1904):
    last = 2_958_465 - date1904 * DAYS_1900_TO_1904
    pairs = [
        *itertools.product((-1, 0, 0.5, 1, 31, 59, 60, 61, 300, 499, 500), (59, 60, 61, 425, 1521)),
        *((last - 400, last + days) for days in (-1, 0, 0.5, 1)),
    ]
    bonds = [(*pair, 0.05, 0.04, 100, f, b) for pair in pairs for f, b in ((1, 1), (12, 0))]
    assert numbers(agree("BOND.PRICE", bonds, date1904=date1904)) > 30


def test_every_name_of_a_basis_is_read_in_any_case_and_spacing():
    names = [name for basis in Basis for name in basis.names]
    names += [f" {name.lower().replace('-', ' ')} " for name in names]
    names += [name for name in notation._BASES if name != "30E360"]  # that one is a number
    names += ["Actual/Actual (ICMA)", "actual_360", "30/360\N{NO-BREAK SPACE}US"]
    # On these dates nearly every basis has a price of its own.
    bond = Bond(date(2024, 3, 31), date(2029, 2, 28), 0.05, 0.04).cells
    found = agree("BOND.PRICE", [(*bond[:-1], name) for name in names])
    assert numbers(found) == len(names)


def test_every_word_for_a_frequency_is_read():
    words = [*filter(str.isalpha, notation._FREQUENCIES), "Semi-annual", "s/a", "Twice a year"]
    assert numbers(agree("BOND.PRICE", [USUAL._replace(frequency=w) for w in words])) == len(words)


def test_a_price_may_be_in_32nds():
    good = "99-16", "99-16+", "99-162", "100-00", "0-31+", "101-077"
    bad = "99-32", "99-1", "99-168", "99-16++", "99.5-16", "1000-16", "-99-16", "99--1", "99-1.5"
    assert numbers(agree("BOND.YIELD", [USUAL._replace(yld=p) for p in good + bad])) == len(good)


CELLS = (
    *(
        None,
        OMITTED,
        True,
        False,
        "",
        " ",
        "abc",
        "-",
        "%",
        ".",
        "0,05",
        "$1",
        "1/2",
        "12-2",
        "1 2",
    ),
    *("5%", "-0.5%", "5%%", " 2 ", "0.05", "-1", "1.2M", "ACT", "ACT/ACT ISDA", "BOND:0/ACTUAL"),
    *("2020-02-29", "2021-02-29", "2020-13-01", "01/05/2020", "May 2020"),
    *(-1, -0.5, 0, 0.5, 2.9, 3, 7, 19.9, 20, 182, 45_000.9, 3e6, CellError.NA, CellError.DIV0),
)


@each_function
def test_any_one_cell_gives_what_the_core_gives(name):
    bond = usual(name)
    changes = [
        {Bond._fields[place]: cell}
        for place in FUNCTIONS[name][1]
        for cell in CELLS
        if place >= 2 or cell not in ("-1", None, OMITTED)  # dates that only the add-in reads
    ]
    found = agree(name, [bond._replace(**change) for change in changes])
    assert {CellError.NUM, CellError.VALUE, CellError.NA} < set(found)


@each_function
def test_of_several_faults_the_same_one_shows(name):
    draw, faults = random.Random(name), ("abc", -1, CellError.NA, CellError.REF, CellError.NUM)
    bonds = [
        usual(name)._replace(
            **{field: draw.choice(faults) for field in draw.sample(Bond._fields, 3)}
        )
        for _ in range(60)
    ]
    agree(name, bonds)


@each_function
def test_trailing_arguments_may_be_left_out(name):
    core, places = FUNCTIONS[name]
    required = [usual(name)[place] for place in places if place < 4]
    assert Sheet(name, [required]).calculate().results() == [pytest.approx(core(*required))]


@pytest.mark.parametrize(
    ("field", "cell", "error"),
    [
        ("settlement", "1 May 2014", CellError.VALUE),
        ("settlement", "41760", CellError.VALUE),
        ("settlement", 20140501, CellError.NUM),
        ("maturity", None, CellError.NUM),
        ("maturity", OMITTED, CellError.NUM),
        ("rate", "4 1/8%", CellError.VALUE),
        ("frequency", "6M", CellError.VALUE),
    ],
)
def test_what_only_the_add_in_reads_is_refused(field, cell, error):
    bond = USUAL._replace(**{field: cell})
    assert type(excel.PRICE_EXT(*bond)) is float
    assert Sheet("BOND.PRICE", [bond]).calculate().results() == [error]


@each_function
@pytest.mark.parametrize("several", ["{0}1:{0}2", "{0}1:{0}2+0", "A1:B1"])
def test_a_range_of_several_cells_is_refused_in_any_place(name, several):
    row = [usual(name)[place] for place in FUNCTIONS[name][1]]
    sheet, letters = Sheet(name, [row] * len(row)), "ABCDEFG"[: len(row)]
    for number, wide in enumerate(letters, 1):
        cells = (several.format(each) if each == wide else f"{each}1" for each in letters)
        sheet.model.update_cell_with_formula(0, number, 8, f"={name}({','.join(cells)})")
    assert set(sheet.calculate().results()) == {CellError.VALUE}
