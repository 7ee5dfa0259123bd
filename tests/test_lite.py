"""The plugin for xlwings Lite, on a stand-in for it.

Lite runs in Excel, and the part of xlwings that serves it needs a licence key elsewhere. So the
stand-in records what the decorators are given, and calls a function as that part's source does.
"""

import runpy
import subprocess
import sys
import tomllib
from ast import literal_eval
from importlib import import_module, metadata
from inspect import Parameter, signature
from pathlib import Path

import pytest
import xlwings
from packaging.requirements import Requirement

import xlbond.lite
from tests.addin import calls
from tests.bonds import BOND, DAYS_1900_TO_1904, PRICE, bond
from xlbond import udfs
from xlbond.excel.declarations import FUNCTIONS, FUNCTIONS_BY_NAME

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


@pytest.fixture(autouse=True)
def _decorators(monkeypatch):
    def arg(name, converter, *, doc):
        return lambda f: vars(f).setdefault("arguments", {}).update({name: (converter, doc)})

    def func(*, namespace, volatile):
        return lambda f: vars(f).update(namespace=namespace, volatile=volatile)

    monkeypatch.setattr(xlwings, "arg", arg)
    monkeypatch.setattr(xlwings, "func", func)


@pytest.fixture
def main():
    """What Lite finds in the module that the package names as its plugin."""
    (module,) = PROJECT["entry-points"]["xlwings_lite"].values()
    return runpy.run_path(import_module(module).__file__, run_name=module)


def call(function, *values):
    """Office.js sends None for a skipped argument, and xlwings puts the default in its place.

    A range of one cell is first taken for its value. Any other value goes through its converter.
    """
    arguments = []
    for parameter, value in zip(signature(function).parameters.values(), values, strict=False):
        if value in (None, [[None]]):
            arguments.append(None if parameter.default is Parameter.empty else parameter.default)
        else:
            converter, _ = function.arguments[parameter.name]
            arguments.append(converter.read_value(value, {}))
    return function(*arguments)


def error(text):
    return {"type": "Error", "basicValue": text}


@pytest.mark.parametrize("declaration", FUNCTIONS, ids=lambda declaration: declaration.name)
def test_the_plugin_defines_each_function_with_its_help(main, declaration):
    function = main[declaration.name]
    assert (function.namespace, function.__module__) == ("XLBOND", "xlbond.lite")
    assert function.volatile is not declaration.strict
    assert [
        (name, function.arguments[name][1], parameter.default is Parameter.empty)
        for name, parameter in signature(function).parameters.items()
    ] == [(argument.name, argument.help, argument.required) for argument in declaration.arguments]


def test_a_bond_gets_its_published_price(main):
    formatted = {"type": "FormattedNumber", "basicValue": 41760, "numberFormat": "d/m/y"}
    assert call(main["PRICE"], *bond(settlement=formatted)) == PRICE
    assert call(main["PRICE_EXT"], *bond(redemption=None, frequency=None)) == PRICE


@pytest.mark.parametrize("declaration", FUNCTIONS, ids=lambda declaration: declaration.name)
def test_a_skipped_argument_gives_what_it_gives_in_the_add_in(main, declaration):
    names = [argument.name for argument in declaration.arguments]
    typical = dict(zip(names, calls.typical(declaration), strict=True))
    for argument in declaration.arguments:
        others = {name: value for name, value in typical.items() if name != argument.name}
        result = call(main[declaration.name], *(others.get(name) for name in names))
        assert result == getattr(udfs, declaration.name)(**others), argument.name
        if argument.required and argument.name not in ("par", "table"):
            assert result == "#VALUE!", argument.name


def test_a_skipped_par_is_1000_and_a_skipped_calc_method_accrues_from_issue(main):
    terms = "2020-01-01", "2021-07-01", "2022-01-01", 0.05
    assert call(main["ACCRINT"], *terms, None, 2, None, None) == pytest.approx(1000 * 0.05 * 2)


def test_a_blank_in_a_range_is_0_but_one_blank_cell_cannot_be_told_from_a_skip(main):
    at_zero = call(main["PRICE"], *bond(rate=0))
    assert call(main["PRICE"], *bond(rate=[[None, BOND[2]]])) == [[at_zero, PRICE]]
    assert call(main["PRICE"], *bond(rate=[[None]])) == "#VALUE!"


def test_no_bad_cell_is_priced_and_each_error_is_one_that_lite_can_show(main):
    row = [100, None, "", True, error("#N/A"), error("#SPILL!"), {"type": "Entity"}]
    expected = [PRICE, PRICE, "#VALUE!", "#VALUE!", "#N/A", "#VALUE!", "#VALUE!"]
    assert call(main["PRICE_EXT"], *bond(redemption=row)) == [expected]


def test_a_table_spills_its_prices_and_its_problems(main):
    table = [*calls.TABLE, ["2.5%", error("#N/A"), "2.76%"]]
    _, good, bad, gap = call(main["BONDS"], table, BOND[0], "US Treasury")
    assert (good[0], bad[0], gap[-1]) == (PRICE, "", "maturity is missing")
    assert bad[-1].startswith("maturity 'soon'")


def test_the_workbooks_dates_can_be_stated_and_hold_for_the_plugin_too(main):
    own = {"__name__": "main"}
    main["expose"](own, date1904=True, date_order="DMY")
    assert own["PRICE"].__module__ == "main"
    in_1904 = bond(settlement="01/05/2014", maturity=BOND[1] - DAYS_1900_TO_1904)
    assert [call(each["PRICE"], *in_1904) for each in (own, main)] == [PRICE] * 2


def test_an_xlwings_that_is_too_old_is_named_with_the_remedy(monkeypatch):
    monkeypatch.delattr(xlwings.utils, "is_jsnull")
    with pytest.raises(RuntimeError, match=r"xlwings 0\.37\.3 or later.*requirements\.txt"):
        runpy.run_path(xlbond.lite.__file__)


def needed_in_a_browser(requirements):
    for each in map(Requirement, requirements):
        if not each.marker or each.marker.evaluate({"sys_platform": "emscripten", "extra": ""}):
            yield each.name
            yield from needed_in_a_browser(metadata.requires(each.name) or ())


def test_what_a_browser_must_install_is_numpy_and_pure_python():
    names = set(needed_in_a_browser(PROJECT["dependencies"]))
    wheels = {name: metadata.distribution(name).read_text("WHEEL") for name in names}
    assert [name for name, wheel in wheels.items() if "-none-any" not in wheel] == ["numpy"]


def test_every_function_works_without_the_other_libraries_or_threads():
    there = {"xlwings", *needed_in_a_browser(PROJECT["dependencies"])}
    absent = {Requirement(each).name for each in PROJECT["dependencies"]} - there | {"pandas"}
    formulas = [(function.name, calls.typical(function)) for function in FUNCTIONS]
    formulas.append(("PRICE_EXT", [*BOND, "UK gilt"]))  # it needs the holidays
    code = f"""
import sys, threading
sys.modules.update(dict.fromkeys(name.replace("-", "_") for name in {absent}))
def refuse(thread):
    raise RuntimeError("can't start new thread")
threading.Thread.start = refuse
from xlbond import lite
results = [getattr(lite, name)(*values) for name, values in {formulas}]
print(ascii([*results, lite.PRICE([[{BOND[0]}]] * 200_000, *{BOND[1:]})[-1][0]]))
"""
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    expected = [FUNCTIONS_BY_NAME[name].call(*values) for name, values in formulas]
    assert literal_eval(done.stdout) == [*expected, PRICE]
