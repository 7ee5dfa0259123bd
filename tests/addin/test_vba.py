"""The built add-in's VBA, run by pyOpenVBA's interpreter with the real functions behind it."""

from dataclasses import replace
from datetime import date

import openpyxl
import pytest
from pyopenvba.interpreter import EMPTY, NULL, VBAErrorValue

from tests.addin import calls
from tests.addin.excel import ADDIN_PATH, SHEET_ROWS, Excel, Range, Workbook, Worksheet, to_vba
from tests.bonds import BOND, DAYS_1900_TO_1904, PRICE, bond, serial
from xlbond import udfs
from xlbond.addin import files
from xlbond.excel import CellError
from xlbond.excel.declarations import FUNCTIONS, FUNCTIONS_BY_NAME
from xlbond.excel.values import OMITTED

NUM, VALUE, NA = CellError.NUM, CellError.VALUE, CellError.NA
TODAY = float(serial(date.today()))
BOND_1904 = bond(settlement=BOND[0] - DAYS_1900_TO_1904, maturity=BOND[1] - DAYS_1900_TO_1904)


def columns(sheet):
    return [sheet[f"{letter}:{letter}"] for letter in "ABCDEFG"]


class TestValues:
    def test_numbers_give_the_published_price(self, excel):
        assert excel.formula("XB_PRICE", *BOND) == PRICE

    def test_references_give_the_published_price(self, excel):
        sheet = Worksheet([BOND])
        assert excel.formula("XB_PRICE", *(sheet[f"{c}1"] for c in "ABCDEFG")) == PRICE

    def test_each_wrapper_passes_its_arguments_in_order_to_its_own_function(self, excel):
        for function in FUNCTIONS:
            values = calls.typical(function)
            expected = function.call(*values, date_order="MDY")
            first = expected[0][0] if function.spills else expected
            assert first not in (*CellError, "Error"), function.name
            assert excel.formula(function.cell_name, *values) == expected, function.name

    @pytest.mark.parametrize("release", calls.RELEASES)
    def test_a_released_add_in_calculates_against_this_package(self, bridge, release):
        excel = Excel(calls.RELEASES[release][0], bridge)
        excel.application.caller = Worksheet(book=Workbook(date1904=True))["Z1"]
        excel.application.date_order = 1
        formulas = calls.of_release(release)
        for function, values in formulas:
            expected = function.call(*values, date1904=True, date_order="DMY")
            first = expected[0][0] if function.spills else expected
            assert first not in (*CellError, "Error"), function.name
            assert excel.formula(function.cell_name, *values) == expected, function.name
        assert excel.formula("XB_PRICE_EXT", *dict(formulas)[FUNCTIONS[0]]) == PRICE

    def test_an_error_cell_gives_that_error_value(self, excel):
        for error in CellError:
            sheet = Worksheet([[error], [0.025]])
            assert excel.formula("XB_PRICE", *bond(rate=sheet["A1"])) is error
            assert excel.formula("XB_PRICE_EXT", *bond(rate=sheet["A1:A2"])) == [[error], [PRICE]]

    def test_an_error_newer_than_ours_is_not_priced_as_a_number(self, excel):
        assert excel.formula("XB_PRICE_EXT", *bond(rate=VBAErrorValue(2099))) is VALUE

    @pytest.mark.parametrize("name", ["XB_PRICE", "XB_PRICE_EXT"])
    @pytest.mark.parametrize("value", ["", "#N/A", "words", True, False])
    def test_text_and_booleans_are_value_errors(self, excel, name, value):
        assert excel.formula(name, *bond(rate=value)) is VALUE
        assert excel.formula(name, *bond(rate=[[value], [0.025]])) == [[VALUE], [PRICE]]

    def test_an_omitted_optional_argument_takes_its_default(self, excel):
        assert excel.formula("XB_PRICE", *BOND[:6]) == excel.formula("XB_PRICE", *bond(basis=0))
        assert excel.formula("XB_PRICE_EXT", *bond(redemption=OMITTED, frequency=OMITTED)) == PRICE

    def test_a_skipped_required_argument_is_an_error_but_a_blank_cell_is_zero(self, excel):
        assert excel.formula("XB_PRICE", *bond(rate=OMITTED)) is VALUE
        assert excel.formula("XB_PRICE", *bond(rate=Worksheet()["A1"], yld=0)) == 100

    def test_an_extra_argument_never_reaches_python_as_the_date_system(self, excel, bridge):
        assert excel.formula("XB_PRICE", *BOND, True) is VALUE
        assert not bridge.calls

    def test_a_reference_of_several_areas_is_refused(self, excel):
        union = replace(Worksheet([[0.025]])["A1"], areas=2)
        assert excel.formula("XB_PRICE", *bond(rate=union)) is VALUE

    def test_explain_keeps_its_text(self, excel):
        rows = excel.formula("XB_EXPLAIN", *BOND)
        assert {row[0]: row[1] for row in rows}["Clean price"] == PRICE
        assert all(isinstance(row[2], str) for row in rows)

    def test_a_table_of_whole_columns_spills_numbers_and_text_that_stays_text(self, excel):
        sheet = Worksheet(calls.ODD_TABLE, used_rows=50)
        headings, good, *bad = excel.formula("XB_BONDS", sheet["A:C"], BOND[0], "US Treasury")
        assert (headings[0], good[0], good[-1]) == ("xb_price", PRICE, "")
        for text, (*results, problem) in zip(calls.ODD_TEXTS, bad, strict=True):
            assert set(results) == {""}
            assert problem.startswith(f"maturity {text!r}")

    def test_text_that_reads_as_an_error_stays_text(self, excel, monkeypatch):
        echo = replace(FUNCTIONS[0], call=lambda *values, **dates: [[*values[:2]]])
        monkeypatch.setattr(udfs, "PRICE", udfs._udf(echo))
        assert excel.formula("XB_PRICE", *bond(settlement="#N/A", maturity=NA)) == [["#N/A ", NA]]

    def test_explain_names_an_error_in_words_that_stay_text(self, excel):
        for error in CellError:
            ((label, gives, why),) = excel.formula("XB_EXPLAIN", *bond(rate=error))
            assert (label, gives) == ("Error", f"gives {error.value}")
            assert "rate" in why


class TestRanges:
    def test_a_range_is_one_call_and_a_bad_cell_spoils_only_its_own_result(self, excel, bridge):
        rates = Worksheet([[0.025], [-1], [0.025]])["A1:A3"]
        assert excel.formula("XB_PRICE", *bond(rate=rates)) == [[PRICE], [NUM], [PRICE]]
        assert len(bridge.calls) == 1

    def test_an_array_constant_of_one_dimension_is_a_row(self, excel):
        assert excel.formula("XB_PRICE", *bond(rate=[0.025, -1, NA])) == [[PRICE, NUM, NA]]

    def test_a_row_against_a_column_is_a_grid(self, excel):
        grid = excel.formula("XB_PRICE", *bond(rate=[0.025, "x", -1], yld=[[0.0276], [NA]]))
        assert grid == [[PRICE, VALUE, NUM], [NA, VALUE, NA]]

    def test_whole_columns_cost_only_their_used_rows(self, excel):
        sheet = Worksheet([BOND] * 3)
        assert excel.formula("XB_PRICE", *columns(sheet)) == [[PRICE]] * 3
        assert sheet.cells_read <= 2 * 3 * 7

    def test_a_whole_column_that_ends_in_blanks_keeps_them(self, excel):
        sheet = Worksheet([BOND, bond(redemption=None), bond(redemption=None)])
        assert excel.formula("XB_PRICE_EXT", *columns(sheet)) == [[PRICE]] * 3

    def test_a_whole_column_with_one_cell_is_not_repeated_down_the_others(self, excel):
        sheet = Worksheet([BOND, bond(redemption=None)])
        assert excel.formula("XB_PRICE", *columns(sheet)) == [[PRICE], [NUM]]

    def test_a_whole_column_is_as_long_as_any_other_argument(self, excel):
        redemptions = Worksheet([[100]])["A:A"]
        for rates in (Worksheet([[0.025]] * 3)["A1:A3"], [[0.025]] * 3):
            result = excel.formula("XB_PRICE_EXT", *bond(rate=rates, redemption=redemptions))
            assert result == [[PRICE]] * 3

    def test_a_short_range_beside_a_whole_column_ends_in_na(self, excel):
        sheet = Worksheet([BOND] * 3)
        result = excel.formula("XB_PRICE", *bond(rate=sheet["C:C"], yld=sheet["D1:D2"]))
        assert result == [[PRICE], [PRICE], [NA]]

    def test_whole_columns_keep_their_rows_in_place_when_the_data_starts_lower(self, excel):
        sheet = Worksheet([[None] * 7, [None] * 7, BOND])
        assert excel.formula("XB_PRICE", *columns(sheet)) == [[NUM], [NUM], [PRICE]]

    def test_a_spill_or_formatting_below_the_data_does_not_lengthen_the_result(self, excel):
        sheet = Worksheet([BOND] * 2, used_rows=50)
        assert excel.formula("XB_PRICE", *columns(sheet)) == [[PRICE]] * 2

    def test_a_range_from_below_a_header_to_the_bottom_is_trimmed_too(self, excel):
        sheet = Worksheet([["rate"], [0.025], [0.025]])
        result = excel.formula("XB_PRICE", *bond(rate=sheet[f"A2:A{SHEET_ROWS}"]))
        assert result == [[PRICE]] * 2

    def test_a_range_at_the_bottom_is_not_stretched_off_the_sheet(self, excel):
        last_two = Range(Worksheet(), SHEET_ROWS - 1, 2, range(1))
        result = excel.formula("XB_PRICE_EXT", *bond(rate=[[0.025]] * 3, redemption=last_two))
        assert result == [[PRICE], [PRICE], [NA]]

    def test_an_array_formula_does_not_repeat_the_only_bond_in_its_other_rows(self, excel):
        sheet = Worksheet([BOND])
        excel.application.caller = sheet["Z1:Z3"]
        assert excel.formula("XB_PRICE", *columns(sheet)) == [[PRICE], [NUM], [NUM]]

    def test_a_macro_may_pass_whole_columns(self, excel):
        excel.application.caller = VBAErrorValue(CellError.REF.code)
        assert excel.formula("XB_PRICE", *columns(Worksheet([BOND] * 2))) == [[PRICE]] * 2

    def test_whole_columns_of_calls_and_of_bonds_are_each_cut_to_their_own_length(self, excel):
        expected = FUNCTIONS_BY_NAME["YIELDWORST"].call(*BOND[:3], 96, calls.CALLS)
        assert expected < FUNCTIONS_BY_NAME["YIELD_EXT"].call(*BOND[:3], 96)
        sheet = Worksheet(calls.CALLS, used_rows=9)
        for bonds in (1, 3):
            prices = Worksheet([[96]] * bonds)["A:A"]
            result = excel.formula("XB_YIELDWORST", *BOND[:3], prices, sheet["A:B"])
            assert result == (expected if bonds == 1 else [[expected]] * 3)

    def test_an_empty_whole_column_is_one_blank(self, excel):
        assert excel.formula("XB_PRICE_EXT", *bond(redemption=Worksheet()["A:A"])) == PRICE

    def test_whole_columns_work_on_an_independent_model_of_excel(self, excel, tmp_path):
        book = openpyxl.Workbook()
        for row in (BOND, bond(rate="#DIV/0!"), bond(redemption=None)):
            book.active.append(row)
        book.active["K9"] = "a note"
        book.save(tmp_path / "book.xlsx")
        cells = excel.work_in(tmp_path / "book.xlsx")
        result = excel.formula("XB_PRICE_EXT", *(cells(f"{c}:{c}") for c in "ABCDEFG"))
        assert result == [[PRICE], [CellError.DIV0], [PRICE]]


class TestDates:
    def test_the_calling_workbook_sets_the_date_system_not_the_active_one(self, excel):
        excel.application.active_book = Workbook(date1904=False)
        excel.application.caller = Worksheet(book=Workbook(date1904=True))["Z1"]
        assert excel.formula("XB_PRICE", *BOND_1904) == PRICE
        june_15_2014 = 41805 - DAYS_1900_TO_1904
        assert excel.formula("XB_COUPNCD", *BOND_1904[:2], 2) == june_15_2014

    def test_a_macro_gets_the_active_workbooks_date_system(self, excel):
        excel.application.caller = VBAErrorValue(CellError.REF.code)
        assert excel.formula("XB_PRICE", *BOND) == PRICE
        excel.application.active_book = Workbook(date1904=True)
        assert excel.formula("XB_PRICE", *BOND_1904) == PRICE

    @pytest.mark.parametrize(
        ("order", "text"), [(0, "05/01/2014"), (1, "01/05/2014"), (2, "2014/05/01")]
    )
    def test_date_text_follows_excels_order(self, excel, bridge, order, text):
        excel.application.date_order = order
        assert excel.formula("XB_PRICE", *bond(settlement=text)) == PRICE
        assert bridge.calls[0][-1] == ("MDY", "DMY", "YMD")[order]

    def test_a_call_is_volatile_only_when_it_uses_todays_date(self, excel, bridge):
        bridge.call_udf = lambda *_: 1.0
        for function in FUNCTIONS:
            dated = [] if function.strict else ["settlement", "maturity", "trade_date", "date"]
            names = [argument.name for argument in function.arguments]
            for blank in (*({name} for name in dated), set(names).difference(dated)):
                excel.formula(function.cell_name, *(None if n in blank else 1 for n in names))
                expected = bool(blank.intersection(names, dated))
                assert any(excel.application.volatile_calls) is expected, (function.name, blank)

    def test_only_a_blank_or_omitted_date_is_today(self, excel):
        for value in (None, OMITTED, [[1], [None]], 1, "", NA, [[1], [2]]):
            for _ in range(2):  # the second is remembered
                excel.formula("XB_PRICE_EXT", *bond(settlement=value))
                blank = value in (None, OMITTED, [[1], [None]])
                assert excel.application.volatile_calls == [True] * blank

    @pytest.mark.parametrize("address", ["A2", "A1:A2", "A1:A3", "A:A"])
    def test_an_early_call_with_an_uncalculated_date_is_not_volatile(self, excel, bridge, address):
        """Excel hands over such a formula as a blank, drops the result, and calls again."""
        sheet = Worksheet([[BOND[0]], [None], [BOND[0]]], formulas=[(1, 1), (2, 1)])
        assert excel.formula("XB_PRICE_EXT", *bond(settlement=sheet[address])) is VALUE
        assert excel.application.volatile_calls == bridge.calls == []
        sheet.rows[1][0] = BOND[0]
        result = excel.formula("XB_PRICE_EXT", *bond(settlement=sheet[address]))
        assert result in (PRICE, [[PRICE]] * 2, [[PRICE]] * 3)
        assert excel.application.volatile_calls == []

    def test_a_true_blank_among_formulas_is_still_today(self, excel):
        sheet = Worksheet([[BOND[0]], [None]], formulas=[(1, 1)])
        result = excel.formula("XB_COUPDAYS_EXT", sheet["A1:A2"], TODAY + 400)
        assert (result, excel.application.volatile_calls) == ([[180], [180]], [True])

    def test_a_blank_settlement_is_today(self, excel):
        days = excel.formula("XB_COUPDAYSNC_EXT", None, TODAY + 20, 2, 1)
        assert days in (20, 19)  # midnight may have passed


class TestFailures:
    def test_a_python_that_will_not_start_gives_one_message_and_one_try(self, excel, bridge):
        bridge.start_failure = "Could not create Python process."
        assert [excel.formula("XB_PRICE", *BOND) for _ in range(3)] == [VALUE] * 3
        (message,) = excel.messages
        assert "xlbond addin doctor" in message
        assert bridge.start_failure in message
        assert len(bridge.started) == 1

    def test_access_denied_names_defenders_rule_and_the_ways_round_it(self, excel, bridge):
        bridge.start_failure = "Could not create Python process. Error message: Access is denied."
        excel.formula("XB_PRICE", *BOND)
        (message,) = excel.messages
        for words in ("creating child processes", "Ask IT", "xlwings Lite", bridge.start_failure):
            assert words in message

    def test_the_last_failure_is_kept_until_a_new_excel_starts_python(self, xlam, excel, bridge):
        bridge.start_failure = "No room."
        excel.formula("XB_PRICE", *BOND)
        assert bridge.registry["xlbond", "LastFailure"]["Reason"].endswith("start: No room.")
        bridge.start_failure = None
        assert (Excel(xlam, bridge).formula("XB_PRICE", *BOND), bridge.registry) == (PRICE, {})

    def test_a_python_that_has_ended_is_started_again(self, excel, bridge):
        assert excel.formula("XB_PRICE", *BOND) == PRICE
        bridge.process = None
        assert excel.formula("XB_PRICE_EXT", *BOND) == PRICE
        assert (len(bridge.started), excel.messages) == (2, [])

    def test_a_python_that_has_ended_and_will_not_start_gives_one_message(self, excel, bridge):
        excel.formula("XB_PRICE", *BOND)
        bridge.process, bridge.start_failure = None, "No room."
        assert [excel.formula("XB_PRICE_EXT", *BOND) for _ in range(3)] == [VALUE] * 3
        assert (len(bridge.started), len(excel.messages)) == (2, 1)

    def test_a_missing_dll_is_named_and_not_searched_for(self, excel, bridge):
        bridge.dll_exists = False
        assert [excel.formula("XB_PRICE", *BOND) for _ in range(2)] == [VALUE] * 2
        (message,) = excel.messages
        assert r"C:\Zoë's venv\xlwings64-9.8.7.dll" in message

    def test_a_hidden_excel_is_not_stopped_by_a_message(self, excel, bridge):
        excel.application.visible, bridge.dll_exists = False, False
        assert excel.formula("XB_PRICE", *BOND) is VALUE
        assert not excel.messages

    def test_a_python_exception_spoils_that_call_alone(self, excel, bridge, monkeypatch):
        monkeypatch.setattr(udfs, "PRICE", lambda *values: 1 / 0)
        assert excel.formula("XB_PRICE", *BOND) is VALUE
        assert excel.formula("XB_PRICE_EXT", *BOND) == PRICE
        assert (len(bridge.calls), len(bridge.started)) == (2, 1)
        assert "division by zero" in bridge.registry["xlbond", "LastFailure"]["Reason"]

    @pytest.mark.parametrize("nothing", [EMPTY, NULL], ids=["Empty", "Null"])
    def test_an_empty_answer_does_not_show_as_zero(self, excel, bridge, nothing):
        bridge.call_udf = lambda *_: nothing
        assert excel.formula("XB_PRICE", *BOND) is VALUE

    def test_text_is_cut_to_what_an_array_may_hold(self, excel, bridge):
        bridge.call_udf = lambda *_: to_vba([["a" * 255], ["b" * 256]])
        assert excel.formula("XB_EXPLAIN", *BOND) == [["a" * 255], ["b" * 252 + "..."]]


class TestWhatRuns:
    @pytest.mark.parametrize("bits", [32, 64])
    def test_excel_loads_the_dll_of_its_own_bitness_once(self, xlam, bridge, bits):
        excel = Excel(xlam, bridge, bits)
        assert [excel.formula("XB_PRICE", *BOND) for _ in range(2)] == [PRICE] * 2
        assert bridge.loaded == [rf"C:\Zoë's venv\xlwings{bits}-9.8.7.dll"]

    def test_a_workbook_and_its_folder_cannot_choose_what_runs(
        self, excel, bridge, configured_folder, monkeypatch
    ):
        monkeypatch.chdir(configured_folder)
        excel.work_in(configured_folder / "book.xlsx")
        assert excel.formula("XB_PRICE", *BOND) == PRICE
        assert bridge.loaded == [r"C:\Zoë's venv\xlwings64-9.8.7.dll"]
        assert bridge.started == [
            r""""C:\Zoë's venv\Scripts\python.exe" -I -c """
            '''"from xlbond.addin.server import serve; serve('$(CLSID)')"'''
        ]

    @pytest.mark.parametrize(
        "folder", ["C:\\Пётр\\株式", '/a "b" & \'c\n', "C:\\ChrW(65) _", "C:\\" + "é" * 300]
    )
    def test_any_path_reaches_the_vba_unchanged(self, tmp_path, settings, bridge, folder):
        files.write(tmp_path / "a.xlam", replace(settings, dll_folder=folder))
        Excel(tmp_path / "a.xlam", bridge).formula("XB_PRICE", *BOND)
        assert bridge.loaded == [folder + r"\xlwings64-9.8.7.dll"]


class TestRelinking:
    COLLEAGUES = r"C:\Users\ann\AppData\Roaming\Microsoft\Excel\XLSTART\xlbond.xlam"

    @pytest.mark.parametrize(
        "link",
        [COLLEAGUES, r"\\server\x\XLBOND.XLAM", "https://a.example/b/xlbond.xlam", "xlbond.xlam"],
    )
    def test_a_link_to_another_copy_is_pointed_at_ours(self, excel, link):
        excel.start()
        excel.open(book := Workbook(links=[r"C:\rates.xlsx", link]))
        assert book.links == [r"C:\rates.xlsx", ADDIN_PATH]

    def test_no_other_link_is_touched(self, excel):
        links = [
            r"C:\my-xlbond.xlam",
            r"C:\xlbond.xlam\a.xlsx",
            r"C:\xlbond.xlsx",
            ADDIN_PATH.upper(),
        ]
        excel.start()
        excel.open(Workbook())
        excel.open(book := Workbook(links=links))
        assert (book.links_changed, excel.messages) == (0, [])

    def test_a_workbook_that_opened_before_the_add_in_is_relinked(self, excel):
        excel.open(book := Workbook(links=[self.COLLEAGUES]))
        excel.start()
        assert book.links == [ADDIN_PATH]

    def test_a_link_that_excel_will_not_change_is_reported(self, excel):
        excel.start()
        excel.open(book := Workbook(r"C:\locked.xlsx", links=[self.COLLEAGUES], protected=True))
        excel.raise_event("WorkbookActivate", book)
        (message,) = excel.messages
        assert "locked.xlsx" in message
        assert "unprotect" in message

    @pytest.mark.parametrize("refused", ["LinkSources", "ChangeLink"])
    def test_a_workbook_that_leaves_protected_view_is_relinked_once_active(self, excel, refused):
        book = Workbook(links=[self.COLLEAGUES])
        book.refuses_until_active = [refused]
        excel.start()
        excel.open(book)
        assert (book.links, excel.messages) == ([ADDIN_PATH], [])

    def test_opening_excel_does_not_start_python(self, excel, bridge):
        excel.start()
        excel.open(Workbook(links=[self.COLLEAGUES]))
        assert bridge.loaded == bridge.started == []
