"""Programs and workbooks written for a released version keep working. Additions are allowed.

`released/surface.py` lists what was public. Version 0.2 wrote the other files in that folder.
The released add-ins and reference workbooks are tested in `addin/` and `workbooks/`.
"""

import csv
import json
import pickle
import re
import subprocess
import sys
import threading
import tomllib
from datetime import date
from inspect import Parameter, signature
from pathlib import Path
from pkgutil import resolve_name

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pyopenvba import ExcelFile

import xlbond
from tests.bonds import BOND, PRICE, serial
from tests.released import surface
from tests.spreadsheet import saved
from xlbond import excel, lite, udfs
from xlbond.cli import main

ROOT = Path(__file__).parents[1]
RELEASED = ROOT / "tests" / "released"

# A bond with a value for every argument, and no two alike that could change places.
SETTLEMENT, MATURITY, CALL = date(2014, 5, 1), date(2034, 6, 15), date(2024, 6, 15)
GOOD = {
    **dict.fromkeys(("settlement", "start_date"), SETTLEMENT),
    **dict.fromkeys(("maturity", "end_date"), MATURITY),
    **dict.fromkeys(("dated", "issue", "last_interest"), date(2014, 3, 20)),
    **dict.fromkeys(("first_coupon", "first_interest"), date(2014, 12, 15)),
    **dict.fromkeys(("rate", "coupon"), 0.025),
    **dict.fromkeys(("price", "pr"), 96.0),
    **{"yld": 0.0276, "discount": 0.01, "redemption": 101.0, "frequency": 4, "basis": 1},
    **{"market": "US Treasury", "last_coupon": date(2033, 12, 15), "calls": [[CALL, 90.0]]},
    **{"investment": 900.0, "par": 1000.0, "calc_method": False, "method": True, "checks": False},
    **{"date_order": "DMY", "errors": "raise"},
    "table": [["Coupon", "Maturity", "Yield"], ["2.5%", MATURITY, "2.76%"]],
}
# The same for a table's fields, as text.
ROW = {name: str(GOOD.get(name)) for name in surface.TABLE_FIELDS.split()} | {
    **{"rate": "2.5%", "yield": "2.76%", "position": "5000"},
    **{"call_date": str(CALL), "call_price": "90"},
}


def parameters(text):
    return signature(eval(f"lambda {text}: None")).parameters


def good(function, names):
    values = GOOD | {"maturity": date(2014, 9, 4)} if "bill" in function.lower() else GOOD
    return {name: values[name] for name in names}


def assert_still_takes(function, released, *, same_defaults=True):
    """Each call that fitted the released parameters fits, and means the same."""
    now = signature(function).parameters
    positional = [name for name, old in released.items() if old.kind is old.POSITIONAL_OR_KEYWORD]
    assert list(now)[: len(positional)] == positional
    for name, old in released.items():
        assert now[name].kind in (old.kind, old.POSITIONAL_OR_KEYWORD), name
        if old.default is not old.empty:
            assert now[name].default is not old.empty, name
            assert now[name].default == old.default or not same_defaults, name
    signature(function).bind(**{n: 0 for n, old in released.items() if old.default is old.empty})


def assert_in_order(names, found):
    assert [name for name in found if name in names.split()] == names.split()


class TestPython:
    @pytest.mark.parametrize("name", surface.PYTHON)
    def test_a_function_keeps_its_signature(self, name):
        assert name in xlbond.__all__
        assert_still_takes(getattr(xlbond, name), parameters(surface.PYTHON[name]))

    @pytest.mark.parametrize("name", surface.PYTHON)
    def test_a_call_may_name_its_arguments_and_leave_out_the_defaults(self, name):
        function, released = getattr(xlbond, name), parameters(surface.PYTHON[name])
        named = good(name, released)
        keywords = {n: named[n] for n, each in released.items() if each.kind is each.KEYWORD_ONLY}
        positional = [value for n, value in named.items() if n not in keywords]
        assert function(*positional, **keywords) == function(**named)
        defaults = {n: p.default for n, p in released.items() if p.default is not p.empty}
        required = positional[: len(released) - len(defaults)]
        assert function(*required) == function(*required, **defaults)
        with pytest.raises(TypeError, match="makret"):
            function(*required, makret="UK gilt")

    @pytest.mark.parametrize("name", surface.PYTHON)
    def test_each_argument_is_really_read(self, name):
        function, named = getattr(xlbond, name), good(name, parameters(surface.PYTHON[name]))
        for argument in named:
            with pytest.raises(xlbond.BondError, match=f"^{argument} "):
                function(**named | {argument: "nonsense"})
        assert function(**named | {"settlement": "01/05/2014"}) == function(**named)
        if "errors" in named:
            coerced = function(**named | {"settlement": ["nonsense"], "errors": "coerce"})
            assert pd.isna(coerced[0]).all() if isinstance(coerced, tuple) else np.isnan(coerced)

    @pytest.mark.parametrize(("name", "base"), surface.CLASSES.items())
    def test_a_class_keeps_its_base(self, name, base):
        assert name in xlbond.__all__
        assert base in [each.__name__ for each in getattr(xlbond, name).__mro__]

    def test_results_keep_their_fields(self):
        bond = good("price", ("settlement", "maturity", "rate", "yld"))
        working = xlbond.explain(**bond, dated=GOOD["dated"])
        period = xlbond.coupon_period(SETTLEMENT, MATURITY, market="UK gilt")
        for result, fields in (
            (period, surface.PERIOD),
            (xlbond.cash_flows(**bond)[0], surface.CASH_FLOW),
            (xlbond.price_to_worst(**bond, calls=GOOD["calls"]), surface.WORST),
            (xlbond.yield_to_worst(SETTLEMENT, MATURITY, 0.025, 96, GOOD["calls"]), surface.WORST),
            (working.quasi_periods[0], surface.QUASI_PERIOD),
        ):
            assert result._fields == tuple(fields.split())  # callers unpack them
        assert_in_order(f"{surface.PERIOD} method ex_dividend_date", period.to_frame())
        assert (period.method, period.ex_dividend_date) == ("ICMA", date(2014, 6, 5))
        assert_in_order(surface.EXPLANATION, vars(working))
        assert (working.formula, working.has_real_terms) == ("compound", True)
        assert xlbond.explain("2034-05-01", *BOND[1:]).formula == "last period"

    @pytest.mark.parametrize(("market", "rules"), surface.MARKETS.items())
    def test_a_market_keeps_its_name(self, market, rules):
        frequency, basis, method = rules
        working = xlbond.explain(*BOND[:4], market=market)
        assert (working.frequency, working.method) == (frequency, method)
        assert basis in (working.basis, None)

    def test_a_basis_keeps_its_number_and_names(self):
        for number, (member, names) in enumerate(surface.BASES.items()):
            assert xlbond.Basis[member] == number
            assert set(xlbond.Basis[member].names) >= set(names)
            assert {xlbond.explain(*BOND[:6], name).basis for name in names} == {number}

    @pytest.mark.parametrize(("module", "names"), surface.PICKLED.items(), ids=surface.PICKLED)
    def test_pickles_find_their_classes(self, module, names):
        for name in names.split():
            assert pickle.loads(f"c{module}\n{name}\n.".encode()).__name__ == name

    def test_results_that_were_pickled_load_whole(self):
        stored = pickle.loads((RELEASED / "results.pickle").read_bytes())
        period, flow, worst, working, basis, cell, error, refusal = stored
        assert (period.next_coupon, period.method) == (date(2014, 6, 15), "ICMA")
        assert (flow.date, flow.amount) == (date(2014, 6, 15), 1.25)
        assert (worst.date, worst.redemption) == (CALL, 90)
        assert working.quasi_periods[0].coupon == date(2014, 6, 15)
        assert all(word in str(working) for word in ("Clean price", "2014-03-20", "US Treasury"))
        assert (basis, cell) == (xlbond.Basis.GERMAN, excel.CellError.NUM)
        assert str(error).startswith("frequency 3 at position 1 must be")
        assert str(refusal).startswith("frame is a list")

    @pytest.mark.parametrize(("setting", "starts_threads"), [("1", False), ("2", True)])
    def test_xlbond_threads_is_obeyed(self, monkeypatch, setting, starts_threads):
        started, start = [], threading.Thread.start
        monkeypatch.setattr(threading.Thread, "start", lambda it: started.append(start(it)))
        monkeypatch.setenv("XLBOND_THREADS", setting)
        xlbond.price(*BOND[:3], np.full(400_000, 0.03))
        assert bool(started) is starts_threads


def cell_parameters(name):
    """Those of the formula, and how many of them a UDF takes before the date settings."""
    words = surface.CELLS[name].split()
    return ", ".join(word for word in words if word != "|"), words.index("|")


class TestCells:
    @pytest.mark.parametrize("name", surface.CELLS)
    def test_a_function_keeps_its_signature_in_each_module(self, name):
        cells, at = cell_parameters(name)
        assert name in set(excel.__all__) & set(udfs.__all__)
        with_settings = parameters(f"{cells}, *, date1904=False, date_order=None")
        assert_still_takes(getattr(excel, name), with_settings)
        assert_still_takes(getattr(lite, name), parameters(cells), same_defaults=False)
        names = list(parameters(cells))
        names[at:at] = "date1904", "date_order"
        optional = parameters(", ".join(f"{each}=None" for each in names))
        assert_still_takes(getattr(udfs, name), optional, same_defaults=False)

    @pytest.mark.parametrize("name", surface.CELLS)
    def test_each_module_gives_one_result_by_name_and_by_position(self, name):
        cells, at = cell_parameters(name)
        named = good(name, parameters(cells))
        values, function, udf = list(named.values()), getattr(excel, name), getattr(udfs, name)
        result = function(**named)
        assert not isinstance(result, excel.CellError)
        assert function(*values) == udf(**named) == getattr(lite, name)(*values) == result

        written = {SETTLEMENT: "01/05/2014", MATURITY: serial(MATURITY) - 1462}
        in_1904 = [written[value] if value in [*written] else value for value in values]
        result = function(*values, date1904=True)
        assert function(*in_1904, date1904=True, date_order="DMY") == result
        assert udf(*in_1904[:at], True, "DMY", *in_1904[at:]) == result

    def test_the_add_in_has_each_xb_name_with_its_arguments(self, tmp_path):
        assert main(["addin", "build", "--output", str(tmp_path / "a.xlam")]) == 0
        with ExcelFile(tmp_path / "a.xlam") as addin:
            found = dict(re.findall(r"Function XB_(\w+)\((.*)\)", addin.get_module("Formulas")))
        for name in surface.CELLS:
            released = parameters(cell_parameters(name)[0])
            now = re.findall(r"(Optional )?(\w+) As Variant", found[name])
            assert [each for _, each in now][: len(released)] == list(released)
            required = {n for n, each in released.items() if each.default is Parameter.empty}
            assert {each for optional, each in now if not optional} <= required

    def test_errors_keep_their_names_texts_and_codes(self):
        assert "CellError" in excel.__all__
        found = {error.name: (error.value, error.code) for error in excel.CellError}
        assert found.items() >= surface.CELL_ERRORS.items()

    def test_what_lite_and_an_installed_add_in_start_from(self):
        assert "expose" in lite.__all__
        assert_still_takes(lite.expose, parameters(surface.EXPOSE))
        lite.expose(namespace := {"__name__": "main"})
        assert namespace.keys() >= surface.CELLS.keys()
        assert_still_takes(resolve_name("xlbond.addin.server:serve"), parameters("class_id"))


@pytest.fixture
def price(tmp_path, monkeypatch):
    """Run `xlbond price` on a file or a row, and give its exit status and the rows written."""
    monkeypatch.chdir(tmp_path)

    def run(source, *flags, encoding="utf-8"):
        if isinstance(source, dict):
            pd.DataFrame([source]).to_csv(source := "in.csv", index=False, encoding=encoding)
        status = main(["price", str(source), *flags, "--output", "out.csv"])
        return status, read_rows(Path("out.csv")) if status < 2 else []

    return run


def read_rows(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


class TestTables:
    QUOTE = (("Coupon", "2.5%"), ("Maturity", "2034-06-15"), ("Price", "96"))
    FLAGS = "--settlement", "2014-05-01", "--market", "US Treasury"

    def test_price_table_keeps_its_signature(self):
        assert "price_table" in xlbond.__all__
        assert_still_takes(xlbond.price_table, parameters(surface.PRICE_TABLE))

    @pytest.mark.parametrize("start", ["price", "yield"])
    def test_each_field_can_be_named_and_each_result_keeps_its_column(self, price, start):
        columns = {field: f"c{place}" for place, field in enumerate(ROW)}
        row = dict(zip(columns.values(), ROW.values(), strict=True))
        bond = good("price", parameters(surface.PYTHON["accrued_interest"])) | {"redemption": 101}
        yld = 0.0276 if start == "yield" else xlbond.bond_yield(**bond, price=96)
        clean, dirty = xlbond.price(**bond, yld=yld), xlbond.dirty_price(**bond, yld=yld)
        expected = {
            **{"xb_price": clean, "xb_yield": yld, "xb_market_value": 50 * dirty},
            "xb_yield_to_worst": xlbond.yield_to_worst(**bond, price=clean, calls=GOOD["calls"])[0],
        }
        frame = xlbond.price_table(pd.DataFrame([row]), None, None, columns, price_from=start)
        flags = [f"--column={field}={heading}" for field, heading in columns.items()]
        status, [written] = price(row, *flags, "--from", start)
        assert status == 0
        for priced in (frame.iloc[0].to_dict(), written):
            assert_in_order(surface.TABLE_RESULTS, priced)
            assert {name: float(priced[name]) for name in expected} == pytest.approx(expected)

    def test_xb_bonds_finds_each_field_by_its_name_and_keeps_its_columns(self):
        headings, results = excel.BONDS([list(ROW), list(ROW.values())])
        assert_in_order(surface.TABLE_RESULTS, headings)
        bond = good("price", parameters(surface.PYTHON["bond_yield"]))
        assert results[headings.index("xb_yield")] == pytest.approx(xlbond.bond_yield(**bond))

    @pytest.mark.parametrize(
        ("option", "choice", "cells", "meant"),
        [
            ("date_order", "DMY", {"Maturity": "05/06/2034"}, {"maturity": "2034-06-05"}),
            ("date_order", "MDY", {"Maturity": "05/06/2034"}, {"maturity": "2034-05-06"}),
            ("date_order", "YMD", {"Maturity": "30/06/15"}, {"maturity": "2030-06-15"}),
            ("rates", "percent", {"Coupon": "0.2"}, {"rate": 0.002}),
            ("rates", "decimal", {"Coupon": "0.3"}, {"rate": 0.3}),
            ("prices", "32nds", {"Price": "96.16"}, {"price": 96.5}),
            ("prices", "decimal", {"Price": "96.16"}, {"price": 96.16}),
        ],
    )
    def test_each_choice_is_obeyed_as_a_flag_and_a_keyword(
        self, price, option, choice, cells, meant
    ):
        row, bond = dict(self.QUOTE) | cells, {"maturity": MATURITY, "rate": 0.025, "price": 96}
        expected = pytest.approx(xlbond.bond_yield(SETTLEMENT, **bond | meant, basis=1))
        _, [written] = price(row, *self.FLAGS, "--" + option.replace("_", "-"), choice.lower())
        options = {"settlement": SETTLEMENT, "market": "US Treasury", option: choice}
        frame = xlbond.price_table(frame=pd.DataFrame([row]), **options)
        assert [float(written["xb_yield"]), frame["xb_yield"][0]] == [expected] * 2

    def test_a_column_can_be_set_aside(self, price):
        row = dict(self.QUOTE) | {"Yield": "2.76%"}
        _, [written] = price(row, *self.FLAGS, "--column", "price=")
        frame = xlbond.price_table(pd.DataFrame([row]), SETTLEMENT, "US Treasury", {"price": None})
        assert [float(written["xb_price"]), frame["xb_price"][0]] == [PRICE] * 2

    def test_the_flags_for_files(self, price):
        row = dict(self.QUOTE) | {"Name": "Łódź"}
        _, [written] = price(row, *self.FLAGS, "--encoding", "cp1250", encoding="cp1250")
        assert written["Name"] == "Łódź"
        with pd.ExcelWriter("in.xlsx", engine="openpyxl") as book:
            for name in ("One", "Two"):
                pd.DataFrame([row | {"Name": name}]).to_excel(book, sheet_name=name, index=False)
        assert price("in.xlsx", *self.FLAGS, "--sheet", "Two")[1][0]["Name"] == "Two"
        assert main(["price", "in.xlsx", *self.FLAGS, "--sheet", "One", "-o", "out.xlsx"]) == 0
        assert "xb_yield" in next(openpyxl.load_workbook("out.xlsx")["Bonds"].values)

    def test_the_exit_statuses(self, price):
        rows = [dict(self.QUOTE), dict(self.QUOTE) | {"Price": "-1"}]
        pd.DataFrame(rows).to_csv("two.csv", index=False)
        sources = rows[0], "two.csv", "absent.csv"
        assert [price(source, *self.FLAGS)[0] for source in sources] == [0, 1, 2]

    @pytest.mark.parametrize("name", ["priced.csv", "priced.xlsx"])
    def test_a_file_that_was_priced_is_read_back_and_gives_the_same_numbers(self, price, name):
        assert price(RELEASED / name, "--settlement", "2026-01-30")[0] == 0
        columns = ["Name", *surface.TABLE_RESULTS.split()]
        now, then = (pd.read_csv(path)[columns] for path in ("out.csv", RELEASED / "priced.csv"))
        pd.testing.assert_frame_equal(now, then, rtol=1e-9)


class TestOtherCommands:
    def test_each_way_to_start_xlbond(self):
        shown = subprocess.check_output([sys.executable, "-m", "xlbond", "--version"], cwd=ROOT)
        assert shown.decode().split() == ["xlbond", xlbond.__version__]
        project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
        assert resolve_name(project["scripts"]["xlbond"]) is main
        assert resolve_name(project["entry-points"]["xlwings_lite"]["xlbond"]) is lite

    @pytest.mark.skipif(sys.platform == "win32", reason="these would act on this computer's Excel")
    @pytest.mark.parametrize(
        "command",
        [
            "addin install",
            "addin uninstall",
            "addin doctor",
            "check --excel",
            "check --excel a.xlsx",
        ],
    )
    def test_a_command_for_windows_is_parsed_and_run(self, command, capsys):
        assert main(command.split()) == 2  # a command that is not parsed raises SystemExit
        assert "Windows" in capsys.readouterr().err

    def test_the_audits_exit_statuses_and_json(self, tmp_path, capsys):
        call, odd = f"XB_PRICE{BOND}", (37025, 38077, 36981, 37711, 0.07, 0.03, 100, 1, 1)
        noted = {"A1": saved.Formula(f"ODDFPRICE{odd}", excel.ODDFPRICE(*odd))}
        cells = noted | {"A2": saved.Formula(call, excel.CellError.NUM), "A3": saved.Formula(call)}
        assert main(["audit", str(saved.write(tmp_path / "a.xlsx", cells)), "--json"]) == 1
        report = json.loads(capsys.readouterr().out)
        assert report.keys() >= set(surface.AUDIT_REPORT.split())
        for key, keys in surface.AUDIT_ENTRIES.items():
            assert report[key][0].keys() >= set(keys.split())
        [differing] = report["differing"]
        assert (differing["saved"], differing["ours"]) == ({"error": "#NUM!"}, PRICE)
        assert (report["checked"], report["agreeing"], report["error"]) == (2, 1, None)
        assert main(["audit", str(saved.write(tmp_path / "b.xlsx", noted))]) == 0
        assert main(["audit", str(tmp_path / "absent.xlsx")]) == 2
