"""Each layout that is read, and each harmless addition."""

import pytest

from tests.support.statements import BOOK, LONGS, ROWS, held, positions, read, why_it_stops

READ = {
    "wrapped headings": ("Member,Client,Contract,Opening,Closing|Code,Code,Code,Qty,Qty|A,1,@,4,5", "A,1,@,5"),
    "headings that span": ("Client,Contract,Opening,,Closing,|,,Long,Short,Long,Short|1,@,1,0,0,3", ",1,@,-3"),
    "a code wrapped in a word": ("HH|A,1,18MAR24 FI C,5|,,SH DN,|A,2,@,6", "A,1,@ DN,5|A,2,@,6"),
    "pages": (
        "ABC Ltd   Page 1|Member: A   Account: 101 - Jo Smith|Contract,Qty|@,5|Carried forward,5|ABC Ltd   Page 2"
        "|Member: A   Account: 101 - Jo Smith (continued)|Contract,Qty|Brought forward,5|&,6|Total,11"
        "|Member: A   Account: 102 - Al|Contract,Qty|@,-2|Total,-2|Grand total,9",
        "A,101,@,5|A,101,&,6|A,102,@,-2",
    ),
    "accounts by name": (
        "Account: Jo Ash|Contract,Qty|@,5|Account: Jo Elm|@,6|House account|@,2",
        ",Jo Ash,@,5|,Jo Elm,@,6|,,@,2",
    ),
    "a name under each code": (
        "Account: 1|Jo Ash|Contract,Qty|@,5|Account: 2|Al Elm|Contract,Qty|@,6",
        ",1,@,5|,2,@,6",
    ),
    "closed positions in one account": (
        "Account: 1|Contract,Qty|@,5|Closed positions|Contract,Qty|&,9|Account: 2|Contract,Qty|@,6",
        ",1,@,5|,2,@,6",
    ),
    "accounts in the closed positions": (
        "Open positions|Account: 1|Contract,Qty|@,5|Closed positions|Account: 1|&,9|Account: 2|@,6",
        ",1,@,5",
    ),
    "closed positions on two pages": (f"{BOOK}|Closed positions|HH|A,1,&,9|Page 2|HH|A,2,@,4", ROWS),
    "closed positions titled on each page": (f"{BOOK}|Closed positions|HH|A,8,@,9|Closed positions|HH|A,9,@,4", ROWS),
    **{
        f"{title} first": (f"Account: 1|{title}|Contract,Qty|@,1|Open positions|Contract,Qty|@,5", ",1,@,5")
        for title in ("Working orders", "Deals done today")
    },
    "a running balance": ("HH,Description,Running Balance|A,1,@,100,B/F,100|A,1,@,1,Corporate action,101", "A,1,@,101"),
    "a nett position": ("Client,Contract,Nett Pos|1,@,5", ",1,@,5"),
    "a pivot's word for the house": ("HH|A,1,@,5|A,(blank),@,6", "A,1,@,5|A,,@,6"),
    "a crosstab's subtotal of nothing": (
        "Member,Client,@,&|A,1,5,2|A Total,,5,2|B,2,6,|B Total,,6,0",
        "A,1,@,5|A,1,&,2|B,2,@,6",
    ),
    "accounts across, beside a price": ("Contract,Price,A101,A102|@,238.13,5,6", ",A101,@,5|,A102,@,6"),
    "days across, with the change": ("Client,Contract,2024-02-14,2024-02-15,Change|1,@,5,6,1", ",1,@,5"),
    "balances below a report": (
        "Client    Contract            Qty    Price|A101      @        5   238.13||OPENING BALANCE          120,000.00",
        ",A101,@,5",
    ),
    "trades first": (f"Trades|Date,Ref,Symbol,Bought,Price|2024-02-14,T1,@,5,238.1||Open positions|{BOOK}", ROWS),
    "bare contracts": ("Client,Qty|@|1,5|&|3,6", ",1,@,5|,3,&,6"),
    "an outline": ("HH|A,,,|,101,,|,,@,5|,,&,6|B,,,|,201,,|,,@,1", "A,101,@,5|A,101,&,6|B,201,@,1"),
    "a pivot's outline": (
        "Client,Contract,Sum of Position|1,,11|,@,5|,&,6|2,,7|,@,7|Grand Total,,18",
        ",1,@,5|,1,&,6|,2,@,7",
    ),
    "a pivot's table": ("HH|A,1,@,5|,,&,6|,1 Total,,11|,2,@,7|,2 Total,,7|A Total,,,18", "A,1,@,5|A,1,&,6|A,2,@,7"),
    "contracts written once": ("Contract,Client,Qty|@,1,5|,2,6|&,1,2|,2,3", ",1,@,5|,2,@,6|,1,&,2|,2,&,3"),
    "ditto marks": ("HH|A,1,@,5|'','',&,6", "A,1,@,5|A,1,&,6"),
    "dashes for codes written once": (
        "HH|A,1,@,5|-,-,&,6|-,2,@,7|-,-,&,8|B,3,@,1",
        "A,1,@,5|A,1,&,6|A,2,@,7|A,2,&,8|B,3,@,1",
    ),
    "dashes for clients": ("HH|A,1,@,5|A,-,&,6|A,2,@,7|A,-,&,8", "A,1,@,5|A,1,&,6|A,2,@,7|A,2,&,8"),
    "a dash for one account": ("HH|A,1,@,5|A,2,@,7|A,-,@,6|A,-,&,8", "A,1,@,5|A,2,@,7|A,-,@,6|A,-,&,8"),
    **{
        f"members as {label}": (
            f"{label}ABC|Client,Contract,Qty|1,@,5|{label}XYZ|{header}3,@,6",
            "ABC,1,@,5|XYZ,3,@,6",
        )
        for label, header in (
            ("Member,", "Client,Contract,Qty|"),
            ("Member:,", ""),
            ("Currency: ZAR,Member: ", ""),
            ("Clearing Member: RMB,Trading Member: ", "Client,Contract,Qty|"),
            ("Clearing Member,RMB,Trading Member,", "Client,Contract,Qty|"),
        )
    },
    "an account's number under the quantity": ("Account,1001|Contract,Qty|@,5|Account,1002|@,6", ",1001,@,5|,1002,@,6"),
    "names, then codes": ("Jo Ash (A1)|Contract,Qty|@,5|=== A2 ===|@,6", ",A1,@,5|,A2,@,6"),
    "a pivot with its members written once": (
        "Member,Client,@,&|A,1,5,|,2,,7|B,3,6,|,4,1,8|All,,12,15",
        "A,1,@,5|A,2,&,7|B,3,@,6|B,4,@,1|B,4,&,8",
    ),
    **{
        f"sides as {short}": (f"HH,Type|A,1,@,5,{long}|A,2,@,6,{short}|A,2,&,7,{long}", ROWS)
        for long, short in (("Net Long", "Net Short"), ("Long Future", "Short Future"), ("Buyer", "Seller"))
    },
    "trade positions": (f"Open positions|{BOOK}||Trade positions|HH|A,3,@,1", f"{ROWS}|A,3,@,1"),
    "a closing balance": ("Client,Contract,Opening Bal,Bought,Sold,Closing Bal|1,@,101,5,0,106", ",1,@,106"),
    **{
        f"a client called {name}": (
            f"Account: A1 - Jo Ash|Contract,Qty|@,5|Account: A2 - {name}|@,6",
            ",A1,@,5|,A2,@,6",
        )
        for name in ("Closed Book Fund", "Closed account", "Mr B Short", "Page Brothers")
    },
    "a name, a dash and a code": ("Client: Jo Ash - A1|Contract,Qty|@,5|Client: Al [A2]|@,6", ",A1,@,5|,A2,@,6"),
    "labels above their values": (
        "Member Code,Member Name|ABC,Ash|Client,Contract,Qty|1,@,5||Member Code,Member Name|XYZ,Elm|Client,Contract,Qty"
        "|3,@,6",
        "ABC,1,@,5|XYZ,3,@,6",
    ),
    "Afrikaans headings": ("Makelaar,Rekening,Kontrak,Posisie|A,1,@,5|B,2,@,6", "A,1,@,5|B,2,@,6"),
    "each day below its rows": (f"HH|{LONGS}|As at 14/02/2024||HH|A,1,@,6|A,2,@,7|As at 15/02/2024", LONGS),
    "SQL's sums": ("HH|A,1,@,5|A,1,&,6|A,1,NULL,11|A,2,@,1|A,NULL,NULL,12", "A,1,@,5|A,1,&,6|A,2,@,1"),
    "a classic pivot": ("Sum of Position|Member,Client,Contract,Total|A,1,@,5|,2,@,6|Grand Total,,,11", LONGS),
    "a member's name, then its code": ("Member: Ash Securities [ASH]|Client,Contract,Qty|1,@,5", "ASH,1,@,5"),
    "contracts across": ("Member,Client,@,&,Total|A,1,5,,5|A,2,-6,7,1|Total,,-1,7,6", ROWS),
    "accounts across": ("Contract,A101,A102,Total|@,5,6,11|&,,7,7", ",A101,@,5|,A102,@,6|,A102,&,7"),
    "months across": ("Client,Symbol,Mar-24,Jun-24|1,FI CSH,5,6", ",1,@,5|,1,&,6"),
    "days across": ("Client,Contract,2024-02-14,2024-02-15|1,@,5,6", ",1,@,5"),
    "a sheet a day": ({"14 Feb 2024": f"HH|{LONGS}", "15 Feb 2024": "HH|A,1,@,6|A,2,@,7"}, LONGS),
    "a sheet a member": (
        {"ABC": "Client,Contract,Qty|1,@,5", "XYZ": "Client,Contract,Qty|1,@,6"},
        "ABC,1,@,5|XYZ,1,@,6",
    ),
    "a sheet an account": ({"A101": "Contract,Qty|@,5", "A102": "Contract,Qty|@,6"}, ",A101,@,5|,A102,@,6"),
    "a sheet a side": ({"Longs": "HH|A,1,@,5", "Shorts": "HH|A,2,@,6"}, "A,1,@,5|A,2,@,-6"),
    "shorts that run on": ({"Page 1": "Short positions|HH|A,1,@,5", "Page 2": "HH|A,2,@,6"}, "A,1,@,-5|A,2,@,-6"),
    "a file a member": (["Member: A|Client,Contract,Qty|1,@,5", "HH|B,1,@,6"], "A,1,@,5|B,1,@,6"),
    "corrections": ([BOOK, "member,client,contract,position,price,reason|A,1,@,2,0,Why"], "A,1,@,7|A,2,@,-6|A,2,&,7"),
    "subtotals called ALL": (f"HH|{LONGS}|A,ALL,@,11|A,1,&,1|A,2,&,2|A,ALL,&,3", f"{LONGS}|A,1,&,1|A,2,&,2"),
    "lots with a date": (
        "HH,Opened|A,1,@,5,|A,1,@,2,2024-01-02|A,1,@,3,2024-01-03|A,2,@,6,|A,2,@,1,2024-01-02|A,2,@,5,2024-01-09",
        LONGS,
    ),
    "a time zone": ("Client,Symbol,Expiry,Qty|1,FI CSH,2024-03-17T22:00:00Z,5", ",1,@,5"),
    "a deleted row": ("HH,Deleted|A,1,@,5,N|A,2,@,5,Y", "A,1,@,5"),
    "side by side": ("Member: A|Client,Contract,Qty,,Client,Contract,Qty|1,@,5,,2,&,7|2,@,-6", ROWS),
    "sides side by side": ("Long,,,,Short|HH,HH|A,1,@,5,A,2,@,6|A,2,&,7", ROWS),
    "sides under contracts": (
        ",,@,,&,,Total,|Member,Client,Long,Short,Long,Short,Long,Short|A,1,5,,,,5,|A,2,,6,7,,7,6",
        ROWS,
    ),
    "a pivot's outline of members": (
        "HH|A,,,6|,1,,5|,,@,5|,2,,1|,,@,-6|,,&,7|B,,,4|,3,,4|,,@,4|Grand Total,,,10",
        f"{ROWS}|B,3,@,4",
    ),
    "a database's names": ("MBR_CD,ACCT_ID,INSTR_CD,NET_QTY|A,1,@,5", "A,1,@,5"),
    "letters after contracts": ("Member,Client,@ L,@ S,& L,& S|A,1,5,,,|A,2,,6,7,", ROWS),
    "sides after contracts": ("Member,Client,@ Long,@ Short,& Long,& Short|A,1,5,,,|A,2,,6,7,", ROWS),
    "values under contracts": (
        "Member,Client,@,,&,,Total,|,,Qty,Value,Qty,Value,Qty,Value|A,1,5,90,,,5,90|A,2,-6,8,7,9,1,17",
        ROWS,
    ),
    "expiries in headings": ("HH|Expiry: 18 Mar 2024|A,1,FI CSH,5|A,2,FI CSH,-6|June 2024 expiry|A,2,FI CSH,7", ROWS),
    "expiries as sheets": ({"MAR24": "HH|A,1,FI CSH,5|A,2,FI CSH,-6", "14JUN24": "HH|A,2,FI CSH,7"}, ROWS),
    "the share under an expiry": ("Expiry: 18 Mar 2024|HH|A,1,FI CSH,5|A,1,FI,900", "A,1,@,5|A,1,FI,900"),
    "a title over wrapped headings": (
        "Open positions||Trading,Client,Contract,Net|Member,Code,,Position|A,1,@,5",
        "A,1,@,5",
    ),
    "a name, then its code": ("MEMBER - ABC|Account: Jo Ash (A101)|Contract,Qty|@,5", "ABC,A101,@,5"),
    "a contract, then its name": ("@ - Ford Motor Co|Client,Qty|1,5|& - Ford Motor Co|1,6", ",1,@,5|,1,&,6"),
    "labelled sides": ("HH|Side: B|A,1,@,5|Side: S|A,2,@,6|Long (1 item)|A,2,&,7", ROWS),
    "sides in French": ("HH,Sens|A,1,@,5,Achat|A,2,@,6,Vente|A,2,&,7,Achat", ROWS),
    **{f"ditto as {mark}": (f"HH|A,1,@,5|A,2,@,-6|A,{mark},&,7", ROWS) for mark in ("do.", "Ditto", "^", "as above")},
    "subtotals in stars": (f"HH|{LONGS}|A,** A **,@,11|A,1,&,1|A,2,&,2|A,** A **,&,3", f"{LONGS}|A,1,&,1|A,2,&,2"),
    "a house that adds up by chance": (f"HH|{LONGS}|A,,@,11|B,1,@,1|B,2,@,2", f"{LONGS}|A,,@,11|B,1,@,1|B,2,@,2"),
    "a remark among longs": ("Client,Contract,Qty|1,@,5|Margin call issued|2,@,6", ",1,@,5|,2,@,6"),
    "a type that is always S": ("HH,Type|A,1,@,5,S|A,2,@,6,S", LONGS),
    "no member at all": ("HH|,1,@,5|,2,@,6", ",1,@,5|,2,@,6"),
}

HARMLESS = {
    "titles": "ABC (Pty) Ltd|Reg no 1999/012345/07|Run date: 16/02/2024 07:15|Ford (FI) notice 045/2024||"
    f"{BOOK}||Prices are indicative. Short positions are shown as negative.|Page 1 of 1|*** End of report ***",
    "particulars": f"Report,Open positions|Underlying,FI|Rows,3|Currency,ZAR||{BOOK}",
    "notes that name the contract": f"{BOOK}|Note: @ expires in 33 days|Ford futures adjusted for 2024 "
    "special dividend",
    "a day with no year": f"{BOOK}|Note: @ expires on 18 March 2024. Please roll before 15 March.",
    "words at a page's foot": "HH|A,1,@,5|Continued on next page|HH|A,2,@,-6|Continued overleaf|HH|A,2,&,7",
    "postal codes": "HH,Postal Code|A,1,@,5,2017|A,2,@,-6,2085|A,2,&,7,2085",
    "a note between rows": "HH|A,1,@,5|checked by JB|A,2,@,-6|A,2,&,7",
    "columns": "HH,Client Name,Price,Prev Position,Position Limit,Status,Type,Comment,Shares,Capacity|"
    "A,1,@,5,Jo,238.13,4,1000,Open,Future,short term,500,P|A,2,@,-6,Al,238.13,9,1000,Open,Future,,-600,C|"
    "A,2,&,7,Al,240.10,7,1000,Dormant,Future,,700,C",
    "lots": "HH,Trade Date,Price,Ref|A,1,@,2,2024-01-02,230.1,T1|A,1,@,3,2024-02-01,231.1,T2|A,2,@,-6,,,|A,2,&,7,,,",
    "lots with a Date": "Date,HH|2024-01-02,A,1,@,1|2024-02-14,A,1,@,4|2024-02-01,A,2,@,-6|2024-02-02,A,2,&,7",
    "lots of two days": "Date,HH|2024-01-02,A,1,@,2|2024-02-14,A,1,@,3|2024-01-02,A,2,@,-4|2024-02-14,A,2,@,-2"
    "|2024-01-02,A,2,&,3|2024-02-14,A,2,&,4",
    "a print date": "Date,HH|2024-02-19,A,1,@,5|2024-02-19,A,2,@,-6|2024-02-19,A,2,&,7",
    "other quantities": "HH,Hedge Qty,T-1 Position,Model Qty|A,1,@,5,5,4,90|A,2,@,-6,5,-6,0|A,2,&,7,0,7,1",
    "a list of contracts": {"Book": BOOK, "Contracts": "Contract,Expiry,Contract Size,CSM|@,2024-03-18,1,35"},
    "lots by strategy": "HH,Strategy,Ticket,Channel|A,1,@,2,Core,T1,DMA|A,1,@,3,Tactical,T2,Voice"
    "|A,2,@,-6,,,|A,2,&,7,,,",
    "lots with their weights": "HH,Portfolio Weight|A,1,@,2,40|A,1,@,3,60|A,2,@,-6,|A,2,&,7,",
    "jottings": "HH,,Factor,1.01|A,1,@,2,,Close,244.36|A,1,@,3,,,|A,2,@,-6,,,|A,2,&,7,,,",
    "settings": f"Previous statement date: 1 February 2024|Maximum rows: 10000|{BOOK}",
    "limits": {"Book": BOOK, "Limits": "Client,Contract,Max Position|1,@,5000"},
    "row numbers": ",HH|0,A,1,@,2|1,A,1,@,3|2,A,2,@,-6|3,A,2,&,7",
    "desks": "Desk: North|HH|A,1,@,5||Desk: South|HH|A,2,@,-6|A,2,&,7",
    "other sheets": {
        "Cover": "Positions for Ford|Rows,3",
        "Book": BOOK,
        "Copy": BOOK,
        "Prices": "Contract,Price,Size|@,238,100",
        "Summary": "Contract,Position|@,-1|&,7|Total,6",
        "Notes": "word " * 2000,
    },
}
OTHER_ASSETS = ("FI", "FORD MOTOR CO", "AGL", "US3453708600", "ALSI MAR24", "AGL JUN24 FUT", "ANGLO AMERICAN JUN24")


@pytest.mark.parametrize(("statement", "expected"), READ.values(), ids=READ)
def test_a_layout_is_read(statement, expected):
    book = read(statement)
    assert (held(book), book.unread) == (positions(expected), ())


@pytest.mark.parametrize("statement", HARMLESS.values(), ids=HARMLESS)
def test_an_ordinary_addition_changes_nothing(statement):
    book = read(statement)
    assert (held(book), book.unread, book.days) == (positions(ROWS), (), ())


@pytest.mark.parametrize("code", OTHER_ASSETS)
def test_a_share_or_anothers_contract_is_no_doubt(code):
    assert why_it_stops(f"{BOOK}|A,1,{code},9000") == ""


def test_a_company_for_each_client_is_its_name():
    book = read("Company,Client,Contract,Qty|Ash Ltd,1,@,5|Ash Ltd,1,&,1|Elm Ltd,2,@,6|Elm Ltd,2,&,2")
    assert (held(book), book.unread) == (positions(",1,@,5|,1,&,1|,2,@,6|,2,&,2"), ())


def test_a_total_may_count_a_funds_units():
    assert held(read(f"{BOOK}|A,1,STX40,10.5|A,1,CASH,|Total,,,16.5")) == positions(ROWS)


def test_a_house_account_between_clients_stays_the_houses():
    rows = "A,1,@,5|A,2,@,9|A,,@,6|A,1,&,1|A,2,&,3|A,,&,2|A,1,%,4|A,,%,8"
    book = read(f"HH|{rows}")
    assert (held(book), book.unread) == (positions(rows), ())
