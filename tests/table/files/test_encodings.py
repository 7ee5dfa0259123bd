"""A text file's names come out as they were written, in whichever code page."""

import pytest

WESTERN = ["Crédit Agricole", "Ørsted", "España", "São Paulo", "Città di Forlì", "Íslandsbanki"]
WESTERN += ["Þjóðarsjóður", "Münchener Rück", "Génie Œuvre", "L\u2019Oréal", "3¼% Gilt £m", "Nº 5"]
WESTERN += ["Energètica Ròtula", "Väestöliitto", "CRéDIT", "Nestlé®", "€"]


def table(names):
    rows = [f"{name},4,2031-01-30,100\n" for name in names]
    return "".join(["Name,Coupon,Maturity,Price\n", *rows])


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", WESTERN),
        *(("cp1252", [name]) for name in WESTERN),
        ("cp1250", ["Státní dluhopis ČR", "Česká spořitelna"]),
        ("cp1250", ["Skarb Państwa"]),
        ("cp1250", ["Spółka Żółć", "Łódź"]),
        ("cp1250", ["Zagrebačka banka", "Đuro Đaković"]),
        ("cp1250", ["Primăria Bucureşti"]),
        ("cp1254", ["Türkiye İş Bankas\u0131", "Doğuş Holding"]),
        ("cp1257", ["Šiaulių bankas", "Klaipėdos nafta", "Rīgas ūdens"]),
        ("iso8859_2", ["Śląski Bank", "Elektrownia Łaziska", "Wiązowna"]),
        ("cp850", ["Société Générale", "Münchener Rück"]),
        ("mac_roman", ["Société Générale", "Crédit Agricole"]),
        ("cp1251", ["ОФЗ 26207"]),
        ("cp1251", ["Российские железные дороги", "Газпром капитал", "Сбербанк России"] * 5),
        ("cp932", ["利付国庫債券", "東京電力パワーグリッド", "トヨタ自動車"] * 5),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_names_are_as_written(price, encoding, names):
    assert [row["Name"] for row in price(table(names).encode(encoding)).rows] == names


def test_a_byte_that_the_code_page_lacks_does_not_stop_the_bonds(price):
    content = table(["Łódź"] * 300).encode("cp1250") + b"\x81,4,2031-01-30,100\n"
    run = price(content)
    assert (run.status, run.rows[0]["Name"], run.rows[-1]["Name"]) == (0, "Łódź", "\ufffd")
