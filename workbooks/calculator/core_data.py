"""The core's lists and tables, as formula text for the helpers of the same names."""

from collections.abc import Iterable, Mapping
from string import punctuation

from xlbond.core.basis import Basis, DayCount, day_count
from xlbond.core.dates.grid import FREQUENCIES_A_YEAR, FREQUENCIES_IN_DAYS, frequency_suits_basis
from xlbond.core.ops import SCALARS
from xlbond.reading import notation

_LONGEST_TEXT = 255  # that Excel takes between quotes in a formula


def helpers() -> dict[str, str]:
    rules = [day_count(SCALARS, basis.value) for basis in Basis]
    flags = [name for name in DayCount._fields if name != "year_days"]
    own_names = {notation.plain(name): basis.value for basis in Basis for name in basis.names}
    # Without its punctuation, "1.2M" would pass for "12M".
    words = {word: code for word, code in notation._FREQUENCIES.items() if word.isalpha()}
    signs = " \N{NO-BREAK SPACE}" + punctuation
    return {
        **{name: _digits(getattr(each, name) for each in rules) for name in flags},
        "has_whole_weeks": _digits(frequency_suits_basis(7, basis.value) for basis in Basis),
        "year_days": _text("".join(f"{each.year_days:03}" for each in rules)),
        "last_basis": str(max(Basis).value),
        "frequencies_a_year": _numbers(FREQUENCIES_A_YEAR),
        "all_frequencies": _numbers(FREQUENCIES_A_YEAR + FREQUENCIES_IN_DAYS),
        "frequency_words": _names(words),
        "basis_names": _names(own_names),
        "basis_spellings": _names(notation._BASES),
        "punctuation": _text("".join(sign for sign in signs if not notation.plain(sign))),
    }


def _digits(holds: Iterable[object]) -> str:
    return _text("".join("1" if each else "0" for each in holds))


def _numbers(numbers: Iterable[int]) -> str:
    return _text(f" {' '.join(map(str, numbers))} ")


def _names(codes: Mapping[str, int]) -> str:
    """As in "/BOND:0/ACTUAL:1/". Neither mark is left in a name that is looked up."""
    return _text("".join(f"/{name}:{code}" for name, code in codes.items()) + "/")


def _text(text: str) -> str:
    starts = range(0, len(text), _LONGEST_TEXT)
    return "&".join(f'"{text[start : start + _LONGEST_TEXT]}"' for start in starts)
