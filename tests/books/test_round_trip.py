"""Random books saved in random forms read back the same, and random damage never crashes a reader."""

import csv
import random
from datetime import date
from itertools import groupby

import pytest

from exdate.books.reader import Stored, read_book
from exdate.calculator import ExdateError
from exdate.calculator.contracts import parse_contract
from tests.support import saving

CLIENTS = ["0010", "10", "NA", "1E5", "SEP24", "", "Côté Trust", 'A "B", C', "x;y|z", "Total Energies", "NULL", "1.50"]
EXPIRIES = {"18MAR24": date(2024, 3, 18), "14JUN24": date(2024, 6, 14)}
HEADINGS = [
    ("member", "client", "contract"),
    ("Trading Member", "CLIENT_CODE", "Contract Code"),
    ("tmCode", "Account No.", "Instrument"),
]
NUMBERS = [
    str,
    "{:.2f}".format,
    lambda n: f"({-n:,}.00)" if n < 0 else f"{n:,}.00",
    lambda n: f"{n:,},00".replace(",", "\u00a0", f"{n:,}".count(",")),
    lambda n: f"{abs(n):,}".replace(",", ".") + ",0" + "-" * (n < 0),
    lambda n: f" {n:+,} ".replace(",", " "),
]


def saved(chance, book):
    kind = chance.choice(["text", "text", "text", "xlsx", "xls", "web_page", "sqlite", "parquet_file"])
    typed, table = kind not in ("text", "web_page"), kind in ("sqlite", "parquet_file")
    number = int if typed else chance.choice(NUMBERS)
    expiry = chance.choice([None, str, EXPIRIES.get, lambda code: f"{EXPIRIES[code]:%d/%m/%Y}"])
    names, quantity = chance.choice(
        [
            (["Net Position"], lambda n: [number(n)]),
            (["Long", "Short"], lambda n: [number(n), ""] if n >= 0 else ["", number(-n)]),
            (
                ["longNominalQty", "shortNominalQty", "longQty"],
                lambda n: [number(max(n, 0)), number(min(n, 0)), number(100 * max(n, 0))],
            ),
            (["B/S", "Qty"], lambda n: ["Sell" if n < 0 else "Buy", number(abs(n))]),
        ]
    )
    rows = [[*chance.choice(HEADINGS), *["Expiry Date"] * bool(expiry), *names]]
    totals = not table and chance.random() < 0.5
    for member, group in groupby(sorted(book.items()), lambda item: item[0][0]):
        held = dict(group)
        for (_, client, contract), position in held.items():
            day, _, rest = contract.partition(" ")
            rows.append([member, client, *([rest, expiry(day)] if expiry else [contract.title()]), *quantity(position)])
        if totals and len(names) == 1:
            rows += [[f"{member} Total", "", "", *[""] * bool(expiry), number(sum(held.values()))], []]
    if totals and len(names) == 1:
        rows.append(["Grand Total", "", "", *[""] * bool(expiry), number(sum(book.values()))])
    if not table and chance.random() < 0.5:
        rows = [["Positions"], ["As at", "14 February 2024"], [], *rows, [], ["End of report"]]
    if kind != "text":
        return getattr(saving, kind)(rows)
    encoding = chance.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
    return saving.delimited(
        rows,
        chance.choice(",;\t|"),
        encoding,
        chance.choice(["\n", "\r\n", "\r"]),
        chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    )


def random_book(chance):
    def key():
        return (
            chance.choice(["ABC", "01", "1"]),
            chance.choice(CLIENTS),
            f"{chance.choice(list(EXPIRIES))} FI CSH{chance.choice(['', ' DN'])}",
        )

    return {
        key(): chance.choice([1, -1]) * chance.randint(0, 10 ** chance.randint(1, 9))
        for _ in range(chance.randint(1, 25))
    }


@pytest.mark.parametrize("seeds", [range(start, start + 100) for start in (0, 100, 200)], ids=str)
def test_a_book_reads_back_however_it_was_saved(seeds):
    for chance in map(random.Random, seeds):
        book = random_book(chance)
        read = read_book(Stored("book.dat", saved(chance, book)))
        assert {
            (read.member[n], read.client[n], read.contract[n]): held for n, held in enumerate(read.position)
        } == book


def damaged(chance, content):
    content = bytearray(content)
    for _ in range(chance.choice([1, 1, 3, 20])):
        at = chance.randrange(len(content) + 1)
        piece = chance.choice(
            [b"", b'"', b",", b"\n", b"\0", b"<", b"-", b"9" * 30, b"Total", chance.randbytes(chance.randint(1, 4))]
        )
        content[at : at + chance.choice([0, 1, len(piece), 40, 10**6 * (chance.random() < 0.2)])] = piece
    return bytes(content)


@pytest.mark.parametrize("seeds", [range(start, start + 250) for start in (0, 250)], ids=str)
def test_damage_is_read_or_refused_and_never_crashes(seeds):
    refused = 0
    for chance in map(random.Random, seeds):
        try:
            read_book(Stored("book.dat", damaged(chance, saved(chance, random_book(chance)))))
        except ExdateError as error:
            refused += "book.dat" in str(error)
    assert refused > len(seeds) // 4


def test_the_contract_parser_survives_anything_and_its_own_output_is_stable():
    chance, parsed = random.Random(1), 0
    pieces = [
        "18MAR24",
        "31feb24",
        "1",
        " ",
        " ",
        "FI",
        "CSH",
        "CFD",
        "DN",
        "250",
        ".5",
        "C",
        "P",
        "-",
        "\u0663",
        "\u00df",
        "\n",
        "9" * 5000,
    ]
    for _ in range(20_000):
        if contract := parse_contract(
            chance.choice(["", "18MAR24 "]) + "".join(chance.choices(pieces, k=chance.randint(0, 7)))
        ):
            parsed += 1
            assert parse_contract(str(contract)) == contract
    assert parsed > 1000
