"""Each thing that must stop an audit, and the remedies that a stop offers."""

import re

import pytest

from tests.support.statements import BOOK, LONGS, held, positions, read, why_it_stops

STOPS = {
    "an unknown heading among accounts": ("Account: 1|Contract,Qty|@,5|Smith Trust|&,6", "line 4.*another account"),
    "a summary after the accounts": ("Account: 1|Contract,Qty|@,5|Account: 2|@,6|All accounts|@,11", "line 6.*netted"),
    "unknown sides": ("Lange|HH|A,1,@,5|Korte|A,2,@,6", "line 4.*short"),
    "an unknown table's title": (f"{BOOK}||Give-ups|HH|A,3,@,1", "line 6.*another table"),
    "where closed positions end": (f"{BOOK}|Closed positions|A,9,@,5|Overnight|A,8,@,5", "line 8.*where that ends"),
    "a new page after the trades": (
        "Statement,Page 1|HH|A,1,@,5||Trades|HH|A,1,%,4||Statement,Page 2|HH|A,2,@,6",
        "line 11.*where that ends",
    ),
    "a new member after the closed positions": (f"{BOOK}|Closed positions|A,1,&,9||B,3,@,6", "line 8.*where that ends"),
    "a product after the closed positions": (
        "Account: 1|Futures|Contract,Qty|@,5|Account: 2|Closed positions|Contract,Qty|@,4|Futures|Contract,Qty|&,6",
        "line 11.*where that ends",
    ),
    "an unknown title where a name could be": (
        "Account: 1|Give-ups|Contract,Qty|&,1|Open positions|Contract,Qty|@,5",
        "line 4.*not under",
    ),
    "a closing balance among its movements": (
        "HH,Description|A,1,@,4,Opening balance|A,1,@,1,Corporate action|A,1,@,5,Closing balance",
        "line 4.*closing",
    ),
    "a running balance with an unlisted start": ("HH,Running Balance|A,1,@,2,102|A,1,@,1,103", "line 3.*opening"),
    "an unknown table": (f"{BOOK}||Maatskappy,Persoon,Ding,Aantal|B,1,@,5", "line 7.*no header"),
    "an unknown sheet": ({"Book": BOOK, "More": "Wie,Wat,Aantal|3,@,5"}, "'More', line 2.*no header"),
    "a summary that disagrees": ({"Book": BOOK, "Summary": "Contract,Position|@,40"}, "'Summary', line 2.*sum"),
    "unknown titles side by side": ("Assets,,,,Owed|HH,HH|A,1,@,5,A,2,@,6", "side by side"),
    "a heading in one of two tables": ("HH,HH|A,1,@,5,A,2,@,6|Shorts,,,,A,3,@,1|A,4,@,2", "side by side"),
    "two books side by side": ("HH,HH|A,1,@,-5,A,1,@,-6", "is also in"),
    "no sign side by side": ("HH,HH|A,1,@,5,A,2,@,6", "line 2.*hold the shorts"),
    "two titles in one cell": ("Member: A    Member: B|HH,HH|A,1,@,5,B,2,@,-6", "side by side"),
    "a closed table to the left": ("Closed positions|HH,HH|A,1,@,5,B,2,@,-6", "side by side"),
    "an unknown column in a crosstab": ("Client,@,Far,&|1,5,,7|2,,6,", "line 3.*column Far"),
    "only the share under an expiry": ("Expiry: 18 Mar 2024|HH|A,1,FI,5", "line 1.*future"),
    "an expiry in other words": ("HH|Expiry: 18 Mar 2024|A,1,FI CSH,5|Futures 14/06/2024|A,2,FI CSH,6", "line 5"),
    "a word after a contract": ("Client,Qty|@ - Held|1,5|@ - Granted|2,6", "no column for contract"),
    "approved trades": (f"{BOOK}||Approved trades|HH|A,3,@,1", "line 6.*another table"),
    "members named only in totals": (
        "Client,Contract,Qty|1,@,5|Total for member A,,5|2,@,6|Total for member B,,6",
        "line 3.*member's total",
    ),
    "a lone word among longs": ("HH|A,1,@,5|Debit|A,2,@,6", "line 3.*short"),
    "an unknown word after contracts": ("Client,@ Pledged,& Pledged|1,5,6", "no column"),
    "an expiry that has ended": ("HH|Expiry: 18 Mar 2024|A,1,FI CSH,5|Far month|A,2,FI CSH,6", "line 5.*parsed"),
    "a sheet of history": ({"Book": BOOK, "History": "HH|A,9,@,5"}, "'History'.*open positions"),
    "a sheet of shorts": ({"Held": f"HH|{LONGS}", "Positions written": "HH|A,9,@,5"}, "written'.*shorts"),
    "a sheet of type S": ({"Sheet1": "HH,Type|A,1,@,5,L", "Sheet2": "HH,Type|A,2,@,5,S"}, "Sheet2.*side=Type"),
    "a lone heading of shorts": ("HH|A,1,@,5|Positions vendeuses|A,2,@,6", "line 3.*short"),
    "a quantity near ours": ("HH,Custody Qty|A,1,@,50,51", "column Custody Qty"),
    "an unknown label in two cells": ("Firma,ABC|Client,Contract,Qty|1,@,5|Firma,XYZ|3,@,6", "line 4.*member"),
    "a quantity under any heading": ("HH,Per broker|A,1,@,101,100|A,2,@,-30,-30", "line 2.*column Per broker"),
    "a short in a description": ("HH,Description|A,1,@,5,Long Ford|A,2,@,6,Short Ford", "line 3.*column Description"),
    "a sign as a delta": ("HH,Delta|A,1,@,5,1|A,2,@,6,-1", "column Delta"),
    "a sign in the multiplier": ("HH,Multiplier|A,1,@,5,1|A,2,@,6,-1", "line 3.*column Multiplier"),
    "a side that naming it would not settle": ("HH,Flag|A,1,@,5,|A,2,@,6,S", "column Flag.*shorts as negative"),
    "a series in a description": ("HH,Description|A,1,@,5,Future|A,2,&,6,Ford 250 Call", "line 3.*no strike"),
    "no contract but a word for none": (f"{BOOK}|A,3,NULL,7", "line 5.*could be the notice's"),
    "adjustments under the same header": (
        f"{BOOK}||Corporate action adjustments|HH|A,1,@,1",
        "line 8.*may not include",
    ),
    "a lot of a later day": ("Trade Date,HH|2024-02-14,A,1,@,5|2024-02-15,A,1,@,6", "line 3.*another day"),
    "our name beside another code": ("HH,Description|A,1,@,5,Ford|A,1,14JUN24 FMC CSH,6,Ford", "line 3.*another code"),
    "bought and sold beside any quantity": ("Client,Contract,OB,Bought,Sold,CB|1,@,101,5,0,106", "column CB"),
    "two codes in a heading": (
        "Contract,Qty|Account: 7001,Sub-account: A1|@,5|Account: 7001,Sub-account: A2|@,6",
        "line 3.*different codes",
    ),
    "a flag for buys": ("HH,IsBuy|A,1,@,5,true|A,2,@,6,false", "column IsBuy"),
    "a compact pivot": ("Row Labels,Sum of Position|@,11|A1,5|A2,6", "Tabular Form"),
    "a mandate": ("HH,Mandate|A,1,@,5,Growth|A,1,@,6,Income", "column Mandate"),
    "several clearing firms": ("Clearing Firm,Client,Contract,Qty|A,1,@,5|B,2,@,6", "member=Clearing Firm"),
    "a wrapped account": (
        "Member  Client  Contract        Qty|A       A10     @    5|        1|A       A20     @    6",
        "line 3.*end of the account",
    ),
    "a second contract on a row": ("Client,Contract,Qty,Leg,Lots 2|1,@,5,&,5", "another contract in column Leg"),
    "a crosstab's total": ("Client,@,&|1,5,|2,6,7|Total,12,7", "line 4.*add up to 11"),
    "a lost subtotal row": (f"HH|{LONGS}|A,,@,11|A,1,&,1|A,2,&,2|A,,&,3|B,1,@,4|B,,@,9", "line 9.*not the sum"),
    "a lost lot": ("HH,Level|A,1,@,5,Summary|A,1,@,2,Lot", "line 2.*lots add up"),
    "a position in a footer": (f"{BOOK}|Late: client 7 holds 40 of @", "line 5.*outside the table"),
    "a missing page": (f"Page 1 of 2|{BOOK}", "every page"),
    "a row limit": (f"{BOOK}|Showing first 3 rows", "left out"),
    "debit and credit": ("HH,Dr/Cr|A,1,@,5,DR|A,2,@,6,CR", "column Dr/Cr"),
    "a minus in its own column": ("Client,Contract,Qty,|1,@,5,|2,@,6,-", "long or short"),
    "a negative value": ("HH,Market Value|A,1,@,5,1190.65|A,2,@,6,-1428.78", "line 3.*negative Market Value"),
    "bought and sold alone": ("Client,Contract,B/F,Bought,Sold|1,@,100,5,0", "closing position"),
    "a dividend-neutral flag": ("HH,Div Neutral|A,1,@,5,Y|A,2,@,6,N", "line 2.*DN"),
    "two runs": ("Run,HH|1,A,1,@,5|1,A,2,@,6|2,A,1,@,5|2,A,2,@,6", "more than once, by column Run"),
    "a row of no day": ("As At,HH|2024-02-14,A,1,@,5|2024-02-15,A,1,@,6|,A,2,@,6", "line 4.*no date"),
    "a trade among positions": ("Rec,HH|POS,A,1,@,5|TRD,A,2,@,6", "line 3.*column Rec"),
    "a member left out of one file": ([BOOK, "Client,Contract,Qty|3,@,5"], "file2.*no member"),
    **{
        code: (f"{BOOK}|A,1,{code},9000", "line 5")
        for code in ("FORD MOTOR CO JUN24", "14JUN24 FORD CSH", "F US 06/24", "FIM4", "FI240614", "ZAD000123456")
    },
}


@pytest.mark.parametrize(("statement", "cause"), STOPS.values(), ids=STOPS)
def test_what_is_not_understood_stops_with_its_place(statement, cause):
    assert re.search(cause, why_it_stops(statement), re.DOTALL)


REMEDIES = {
    "two offices": ("Office,Account,Contract,Qty|J,1,@,5|C,1,@,6", "client=Office+Account", ",J/1,@,5|,C/1,@,6"),
    "two desks": ("Office,Account,Contract,Qty|J,1,@,5|C,1,@,6", "ignore=Office", ",1,@,11"),
    "names as headings": ("Jo Ash|Contract,Qty|@,5|Al Elm|@,6", "client=(heading)", ",Jo Ash,@,5|,Al Elm,@,6"),
    "members as headings": ("Client,Contract,Qty|ABC|1,@,5|XYZ|3,@,6", "member=(heading)", "ABC,1,@,5|XYZ,3,@,6"),
    "adjustments that add": ("HH|A,1,@,5||Adjustments|HH|A,1,@,1", "ignore=(heading)", "A,1,@,6"),
    "two days by trade date": (
        "Trade Date,HH|2024-02-14,A,1,@,5|2024-02-15,A,1,@,6",
        "date=Trade Date",
        "A,1,@,5",
    ),
    "held and written": ("HH,Kind|A,1,@,5,Held|A,2,@,6,Written", "side=#5", "A,1,@,5|A,2,@,-6"),
    "members with their names": (
        "Client,Contract,Qty|ASH - Ash Securities|1,@,5|Elm Brokers (ELM)|3,@,6",
        "member=(heading)",
        "ASH,1,@,5|ELM,3,@,6",
    ),
    "a note": ("North|HH|A,1,@,5|South|A,2,@,6", "ignore=(heading)", LONGS),
    "labels that we do not know": ("Konto: A1|Contract,Qty|@,5|Konto: A2|@,6", "client=(heading)", ",A1,@,5|,A2,@,6"),
    "members as sheets": (
        {"Ash Co": "Client,Contract,Qty|1,@,5", "Elm Co": "Client,Contract,Qty|1,@,6"},
        "member=(sheet)",
        "Ash Co,1,@,5|Elm Co,1,@,6",
    ),
    "one member's files": (
        ["Client,Contract,Qty|1,@,5|2,@,1", "Client,Contract,Qty|3,@,6"],
        "member=",
        ",1,@,5|,2,@,1|,3,@,6",
    ),
    "files that add up": (["HH|A,1,@,5", "HH|A,1,@,6"], "ignore=(sheet)", "A,1,@,11"),
    "an unknown member": ("Broker House,Client,Contract,Qty|A,1,@,5|B,2,@,6", "member=Broker House", "A,1,@,5|B,2,@,6"),
    "members as companies": (
        "Company,Client,Contract,Qty|A,1,@,5|A,2,@,1|B,3,@,6|B,4,@,2",
        "member=Company",
        "A,1,@,5|A,2,@,1|B,3,@,6|B,4,@,2",
    ),
    "two members' house accounts": ("Shop,Client,Contract,Qty|A,,@,5|B,,@,6", "member=Shop", "A,,@,5|B,,@,6"),
    "letters for sides": ("HH,Segment|A,1,@,5,L|A,2,@,6,S", "side=#5", "A,1,@,5|A,2,@,-6"),
    "letters for sizes": ("HH,Segment|A,1,@,5,L|A,2,@,6,S", "ignore=Segment", LONGS),
    "a signed quantity": ("HH,Side|A,1,@,5,Z|A,2,@,-6,Z", "side=", "A,1,@,5|A,2,@,-6"),
    "a rival quantity": ("HH,Actual Qty|A,1,@,4,5", "position=Actual Qty", "A,1,@,5"),
    "a net that differs": ("Client,Contract,Long,Short,Net|1,@,5,2,300", "long=Long", ",1,@,3"),
    "two days": (
        "Snap,HH|2024-02-13,A,1,@,1|2024-02-13,A,2,@,2|2024-02-14,A,1,@,5|2024-02-14,A,2,@,6",
        "date=Snap",
        LONGS,
    ),
}


@pytest.mark.parametrize(("statement", "remedy", "expected"), REMEDIES.values(), ids=REMEDIES)
def test_following_a_remedy_gives_the_right_book(statement, remedy, expected):
    assert re.search(rf'--column "?{re.escape(remedy)}("|\.|$)', why_it_stops(statement))
    book = read(statement, columns=dict([remedy.split("=")]))
    assert (held(book), book.unread) == (positions(expected), ())


def test_members_and_accounts_may_both_be_bare_headings():
    book = read("ABC|A101|Contract,Qty|@,5|A102|@,6|XYZ|X201|@,7", columns={"member": "(heading)"})
    assert (held(book), book.unread) == (positions("ABC,A101,@,5|ABC,A102,@,6|XYZ,X201,@,7"), ())


@pytest.mark.parametrize(
    ("statement", "choice", "expected"),
    [
        (f"HH|{LONGS}|A,,@,11", "house", f"{LONGS}|A,,@,11"),
        (f"HH|{LONGS}|A,,@,11", "total", LONGS),
        ("HH|A,1,@,5|A,,&,6|A,2,@,7|A,,%,8", "above", "A,1,@,5|A,1,&,6|A,2,@,7|A,2,%,8"),
    ],
)
def test_saying_what_a_blank_client_is_gives_the_right_book(statement, choice, expected):
    assert f"--blank-client {choice}" in why_it_stops(statement)
    book = read(statement, blank_client=choice)
    assert (held(book), book.unread) == (positions(expected), ())


@pytest.mark.parametrize(
    ("statement", "columns", "cause"),
    [
        ("Client,Contract,Qty,Acct,Code,Lots|1,@,5,2,@,6", {"client": "#1", "position": "#3"}, "a second account"),
        ("HH,Side|A,1,@,5,Long|A,2,@,6,Short", {"side": ""}, "some rows are short"),
        ("Client,Contract,Long,Short|1,@,5,0|2,@,0,6", {"position": "Long"}, "holds the shorts"),
        ("Client,Account,Contract,Qty|1,X,@,5|1,Y,@,6", {"client": "#1"}, "column Account tells them apart"),
    ],
)
def test_a_column_that_is_named_wrongly_still_stops(statement, columns, cause):
    assert cause in why_it_stops(statement, columns=columns)
