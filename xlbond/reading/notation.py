"""The trade's ways of writing a price, a coupon, a frequency and a day count.

Each function takes any text, and gives None for text that is not of its kind.
"""

import re
import unicodedata
from collections.abc import Iterable

_THIRTY_SECONDS = re.compile(
    r"(\d{1,3})[-':]([0-2]\d|3[01])(?:([0-7])|(\+)| ?(\D.*| .+))?", re.ASCII
)
_FRACTION = re.compile(r"(?:(\d{1,3})[ -]+)?(\d{1,3})/(\d{1,3})", re.ASCII)
_ONE_CHARACTER_FRACTION = re.compile("[\u00bc-\u00be\u215b-\u215e]")  # quarters, halves and eighths
_DENOMINATORS = (2, 4, 8, 16, 32, 64, 128, 256)


def read_32nds(text: str) -> float | None:
    """A price in 32nds. A plus is half a 32nd, and a third digit counts eighths of one.

    >>> [read_32nds(text) for text in ("99-16", "99'16+", "99:162", "99-16 3/4", "99-32")]
    [99.5, 99.515625, 99.5078125, 99.5234375, None]
    """
    match = _THIRTY_SECONDS.fullmatch(text.strip())
    if match is None:
        return None
    points, ticks, eighths, plus, fraction = match.groups()
    part = read_fraction(fraction) if fraction else 0.5 if plus else int(eighths or 0) / 8
    if part is None or part >= 1:
        return None
    return int(points) + (int(ticks) + part) / 32


def read_fraction(text: str) -> float | None:
    """A number with a fraction in halves, quarters, eighths and so on.

    >>> [read_fraction(text) for text in ("4 1/8", "4⅛", "7/8", "4 9/8", "1/3")]
    [4.125, 4.125, 0.875, None, None]
    """
    text = _ONE_CHARACTER_FRACTION.sub(
        lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), text
    )
    match = _FRACTION.fullmatch(" ".join(text.replace("\u2044", "/").split()))
    if match is None:
        return None
    whole, numerator, denominator = (int(number or 0) for number in match.groups())
    # "41/8" has lost its space: it is not 5.125.
    if denominator not in _DENOMINATORS or not 0 < numerator < denominator:
        return None
    return whole + numerator / denominator


def plain(name: str) -> str:
    """A name without its letter case, spacing and punctuation."""
    return re.sub(r"[\s_()\[\]/.:-]", "", name.upper())


def nearest(text: str, names: Iterable[str]) -> list[str]:
    """Up to three names that are like the text, or have a word that is.

    >>> nearest("gilts", ["US Treasury", "UK gilt"]), nearest("Swiss", ["Sweden", "Switzerland"])
    (['UK gilt'], ['Switzerland'])
    """
    from difflib import SequenceMatcher

    def likeness(name: str) -> float:
        typed = plain(text)
        parts = [plain(name), *(plain(word)[: max(len(typed), 4)] for word in name.split())]
        return max(SequenceMatcher(None, typed, part).ratio() for part in parts)

    ranked = sorted(names, key=likeness, reverse=True)
    return [name for name in ranked[:3] if likeness(name) >= max(likeness(ranked[0]) - 0.1, 0.6)]


def _by_spelling(spellings: dict[int, str]) -> dict[str, int]:
    return {plain(name): code for code, names in spellings.items() for name in names.split(",")}


# Left out, as each has two meanings: "Biannual", "Bimonthly", and "M" (monthly, or at maturity).
_FREQUENCIES = _by_spelling(
    {
        1: "Annual, Annually, Yearly, Ann, A, 1Y, 12M",
        2: "Semi-annual, Semi-annually, Semi-ann, Semi, SA, S, Half-yearly, Twice a year, 6M",
        4: "Quarterly, Quarter, Qtr, Qtrly, Q, 3M",
        6: "Every two months, 2M",
        12: "Monthly, Mthly, 1M",
    }
)


def read_frequency(text: str) -> int | None:
    """The coupons a year that a word stands for.

    >>> [read_frequency(text) for text in ("Semi-Annual", "S/A", "quarterly", "Bimonthly")]
    [2, 2, 4, None]
    """
    return None if re.search(r"[-./]\s*\d", text) else _FREQUENCIES.get(plain(text))


_BASES = _by_spelling(
    {
        0: "30/360 US, US 30/360, 30U/360, 30US/360, 30/360 NASD, NASD 30/360, US NASD 30/360, "
        "30/360 SIA, Bond Basis, 30/360 Bond Basis",
        1: "ACT/ACT, A/A, ACT/ACT ICMA, ACT/ACT ISMA, ICMA ACT/ACT, ISMA ACT/ACT, ACT/ACT Bond, "
        "ISMA-99",
        2: "ACT/360, A/360",
        3: "ACT/365, A/365, ACT/365 Fixed, ACT/365F, A/365 Fixed, A/365F",
        4: "30E/360, 30/360E, 30/360 European, European 30/360, 30/360 ICMA, 30/360 ISMA, "
        "ICMA 30/360, ISMA 30/360, 30E/360 ICMA, Eurobond Basis, 30E/360 Eurobond Basis",
        5: "30/360 German, German 30/360",
        7: "NL/365, ACT/365 NL, ACT/365 No Leap",
        9: "ACT/364, A/364",
        10: "US MUNI 30/360",
    }
)
TRADE_BASES = _by_spelling({0: "30/360", 10: "30/360 ISDA, 30/360 NON-EOM, 30/360 ISDA NON-EOM"})
_LACKING = {
    plain(spelling): names.partition(",")[0]
    for names in (
        "ACT/ACT ISDA, ISDA ACT/ACT, A/A ISDA, ACT/ACT Historical, ACT/365 ISDA",
        "ACT/ACT AFB, AFB ACT/ACT, ACT/ACT Euro",
        "ACT/365L, ACT/365 Leap, ISMA-Year",
        "ACT/365 Canadian, ACT/365 CA, ACT/ACT Canadian",
        "ACT/365A, ACT/365 ACT",
        "ACT/365.25",
        "ACT/366",
        "BUS/252, BD/252, Business/252, ACT/252",
        "30E+/360",
        "30/360 PSA",
        "30/365",
    )
    for spelling in names.split(",")
}


def _plain_basis(text: str) -> str:
    return plain(text).replace("ACTUAL", "ACT")


def read_basis(text: str) -> int | None:
    """The basis that the trade means by a name. A bare "30/360" has two meanings, so none here.

    >>> [read_basis(text) for text in ("Actual/Actual (ICMA)", "ACT_360", "30U/360", "30/360")]
    [1, 2, 0, None]
    """
    return _BASES.get(_plain_basis(text))


def trade_basis(text: str) -> int | None:
    """What the trade means by a name that XLeratorDB, and so xlbond, gives to the German rule.

    >>> [trade_basis(text) for text in ("30/360", "30/360 ISDA", "30/360 NON-EOM", "GERMAN")]
    [0, 10, 10, None]
    """
    return TRADE_BASES.get(plain(text))


def lacking_basis(text: str) -> str | None:
    """The usual name of a day count that is known to the trade, and is not one of ours.

    >>> lacking_basis("Actual/Actual (ISDA)")
    'ACT/ACT ISDA'
    """
    return _LACKING.get(_plain_basis(text))
