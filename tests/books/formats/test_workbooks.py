"""What each workbook format stores, against the text that its cell must give."""

import io
import random
import re
import struct
from datetime import date, datetime

import pytest
import xlsxwriter
import xlwt

from exdate.books import limits
from exdate.books.formats.detect import open_sheets
from exdate.calculator import ExdateError
from tests.books.formats import workbooks as made
from tests.books.formats.workbooks import xlsb_cell, xlsb_row


def read(content):
    """The first sheet's rows by line, which must be the same read as rows and as columns."""
    sheet = open_sheets("book", content, None)[0]
    rows = {line: list(cells) for line, cells in sheet.rows() if cells}
    body = sheet.body(0, 0)
    by_column = zip(body.lines.tolist(), *(column.to_pylist() for column in body.columns), strict=True)
    assert {line: cells[: len(rows[line])] for line, *cells in by_column if any(cells)} == rows
    return rows


STORED = [
    ('t="e"><v>#N/A</v>', "#N/A"),
    ('t="e"><f>1/0</f><v>#DIV/0!</v>', "#DIV/0!"),
    ("><f>2+3</f>", "#UNCALCULATED"),
    ("><f>2+3</f><v/>", "#UNCALCULATED"),
    ('t="str"><f>"A1"</f>', "#UNCALCULATED"),
    ('t="str"><f>""</f><v></v>', ""),
    ('t="str"><f>B9</f><v>0010</v>', "0010"),
    ("><f>2-2</f><v>0</v>", "0"),
    ('><f t="shared" si="0"/><v>5</v>', "5"),
    ("><v></v>", ""),
    ('s="1"><v>10</v>', "0010"),
    ('s="1"><v>123456</v>', "123456"),
    ('s="2"><v>45369</v>', "2024-03-18"),
    ('s="2"><v>45369.5</v>', "2024-03-18T12:00:00"),
    ('s="2"><v>99999999999</v>', "########"),
    ('t="d"><v>2024-03-18T00:00:00</v>', "2024-03-18"),
    ('t="b"><v>1</v>', "TRUE"),
    ("><v>1.234</v>", "1.2340"),
    ("><v>3.0000000000000004</v>", "3"),
    ("><v>100.0000000001</v>", "100.0000000001"),
    ("><v>1E-10</v>", "0.0000000001"),
    ("><v>4.1E+01</v>", "41"),
    ("><v>999999999999999</v>", "999999999999999"),
    ("><v>123456789012345678</v>", "123456789012346000"),
    ('t="inlineStr"><is><t>1.234</t></is>', "1.234"),
    ('t="inlineStr"><is><t>true</t></is>', "true"),
    ('t="inlineStr"><is><t>NULL</t></is>', "NULL"),
    ('t="inlineStr"><is><t>A_x0031_ &amp; _x005F_x0031_</t></is>', "A1 & _x0031_"),
    ('t="inlineStr"><is><t><![CDATA[A1]]></t></is>', "A1"),
    ('t="inlineStr"><v>A1</v>', "A1"),
    ('t="str"><f>B9</f><v>A_x0031_</v>', "A1"),
    ('t="s"><v>0</v>', "A1"),
    ('t="s"><v>1</v>', ""),
    ('t="s"><v>2</v>', "A2"),
]
STRINGS = ["<t>A_x0031_</t>", "<t/>", "<r><t>A</t></r><r><rPr><b/></rPr><t>2</t></r><rPh><t>x</t></rPh>"]


@pytest.mark.parametrize(("stored", "text"), STORED)
def test_an_xlsx_cell(stored, text):
    row = f'<row r="3"><c r="B3" {stored}</c><c r="C3" s="1"/><c r="D3"><v>7</v></c></row>'
    assert read(made.xlsx(row, strings=STRINGS)) == {3: ["", text, "", "7"]}


@pytest.mark.parametrize(
    "dialect", ["plain", "no references", "rows numbered", "prefixed", "strict", "indented", "reordered"]
)
def test_xlsx_as_other_programs_write_it(dialect, monkeypatch):
    monkeypatch.setattr("exdate.books.formats.package.BLOCK", 300)
    rows = [
        f'<row r="{n}"><c r="A{n}"><v>{n}</v></c><c r="B{n}" {stored}</c><c r="C{n}"><v>7</v></c></row>'
        for n, (stored, _) in enumerate(STORED, 1)
    ]
    parts = made.xlsx_parts("".join(rows), strings=STRINGS)
    for name, xml in parts.items():
        if dialect == "no references":
            xml = re.sub(r' r="\w+"', "", xml)
        elif dialect == "rows numbered":
            xml = re.sub(r'<c r="\w+"', "<c", xml)
        elif dialect == "prefixed" and made.MAIN in xml:
            xml = re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x=")
        elif dialect == "strict":
            xml = xml.replace(made.MAIN, "http://purl.oclc.org/ooxml/spreadsheetml/main")
            xml = xml.replace(made.RELATIONS, "http://purl.oclc.org/ooxml/officeDocument/relationships")
        elif dialect == "indented":
            xml = re.sub(r"<(?=(c|v|f|is|row|/c|/row)\b)", "\n  <", xml)
        elif dialect == "reordered":
            xml = re.sub(r'<c (r="\w+") ([^>]+)>', r"<c \2 \1>", xml)
        parts[name] = xml
    assert read(made.zipped(parts)) == {n: [str(n), text, "7"] for n, (_, text) in enumerate(STORED, 1)}


def test_a_sheet_of_nothing_but_errors_is_not_empty():
    assert read(made.xlsx('<row r="2"><c r="B2" t="e"><v>#REF!</v></c></row>')) == {2: ["", "#REF!"]}


def test_a_zero_stored_for_a_formula_that_was_never_calculated():
    row = '<row r="1"><c r="A1"><f>2+3</f><v>0</v></c><c r="B1"><v>0</v></c></row>'
    assert read(made.xlsx(row, calculation='<calcPr fullCalcOnLoad="1"/>')) == {1: ["#UNCALCULATED", "0"]}


def test_hidden_rows_are_read_and_a_merged_code_fills_only_rows_in_use():
    rows = '<row r="1"><c r="A1"><v>9</v></c></row><row r="3" hidden="1"><c r="B3"><v>5</v></c></row>'
    merge = '<mergeCells><mergeCell ref="A1:A9"/></mergeCells>'
    assert read(made.xlsx(rows, after=merge)) == {1: ["9"], 3: ["9", "5"]}


def test_a_seeded_sheet_reads_as_it_was_written():
    chance = random.Random(1)
    values = [("A 1", "A 1"), ("0010", "0010"), (-5, "-5"), (2.5, "2.5"), (date(2024, 3, 18), "2024-03-18")]
    values += [(datetime(2024, 3, 18, 17), "2024-03-18T17:00:00"), (False, "FALSE")]
    expected = {}
    with xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True, "default_date_format": "d mmm yy"}) as book:
        sheet = book.add_worksheet()
        for _ in range(2000):
            row, column, (value, text) = chance.randrange(3, 1200), chance.randrange(2, 60), chance.choice(values)
            sheet.write(row, column, value)
            expected[row + 1, column] = text
    rows = read(file.getvalue())
    assert {(line, n): text for line, cells in rows.items() for n, text in enumerate(cells) if text} == expected


def test_a_long_note_stops_only_a_table_that_holds_it():
    (sheet,) = open_sheets(
        "book", made.xlsx('<row><c t="s"><v>0</v></c></row>', strings=[f"<t>{'x' * 9000}</t>"]), None
    )
    assert [len(cells[0]) for _, cells in sheet.checked_rows()] == [9000]
    with pytest.raises(ExdateError, match=r"line 1.*4,096 characters"):
        sheet.body(0, 1)


@pytest.mark.parametrize("inline", [False, True])
def test_a_long_cell_far_down_is_refused_before_the_sheet_is_loaded(inline):
    def workbook(text):
        with xlsxwriter.Workbook(file := io.BytesIO(), {"constant_memory": inline}) as book:
            book.add_worksheet().write_string(10_000, 0, text)
        return file.getvalue()

    assert read(workbook("&" * 4096))
    with pytest.raises(ExdateError, match=r"line 10001 is past the limit of 4,096"):
        read(workbook("x" * 4097))


def ods_cell(attributes, shown=None):
    return f"<table:table-cell {attributes}>{'' if shown is None else f'<text:p>{shown}</text:p>'}</table:table-cell>"


def ods_row(cells, repeats=1):
    return f'<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>'


NUMBER = 'office:value-type="float" office:value='
FIVE = ods_cell(f'{NUMBER}"5"', "5")


def test_ods():
    note = "<office:annotation><text:p>Jo: checked</text:p></office:annotation>"
    cells = [
        ods_cell(f'{NUMBER}"10" table:number-rows-spanned="2"', "0010"),
        ods_cell('table:number-columns-repeated="2"'),
        ods_cell(f'{NUMBER}"1234"', "1 234,00"),
        ods_cell('office:value-type="date" office:date-value="2024-03-18"', "18/03/24"),
        ods_cell('office:value-type="string" office:string-value="" calcext:value-type="error"', "#N/A"),
        ods_cell('table:formula="of:=2+3"'),
        f'<table:table-cell>{note}<text:p>A<text:s text:c="2"/><text:span>1</text:span></text:p></table:table-cell>',
        ods_cell('table:number-columns-repeated="16000"'),
    ]
    blank = ods_cell('table:number-columns-repeated="16384"')
    rows = ods_row(blank, 2) + ods_row("".join(cells)) + ods_row("<table:covered-table-cell/>" + FIVE, 2)
    assert read(made.ods(rows + ods_row(blank, 1_048_000))) == {
        3: ["0010", "", "", "1234", "2024-03-18", "#N/A", "#UNCALCULATED", "A  1"],
        4: ["0010", "5"],
        5: ["", "5"],
    }


def test_xlsb():
    def number(column, value, style=0):
        return xlsb_cell(5, column, struct.pack("<d", value), style)

    cells = [
        xlsb_row(2),
        number(1, 10, style=1),
        xlsb_cell(7, 2, bytes(4)),
        xlsb_cell(2, 3, struct.pack("<i", -5 << 2 | 2)),
        number(4, 45369, style=2),
        xlsb_cell(3, 5, b"\x2a"),
        xlsb_cell(11, 6, b"\x07" + bytes(10)),
        number(7, 1.234),
        number(8, 100.0000000001),
        xlsb_cell(62, 9, b"\0" + made.wide("A2")),
        xlsb_row(3),
        xlsb_cell(6, 2, made.wide("1.234")),
    ]
    merge = made.record(176, struct.pack("<4I", 1, 2, 1, 1))
    assert read(made.xlsb(b"".join(cells), merge, ["A1"])) == {
        2: ["", "0010", "A1", "-5", "2024-03-18", "#N/A", "#DIV/0!", "1.2340", "100.0000000001", "A2"],
        3: ["", "0010", "1.234"],
    }


def test_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Book")
    sheet.write_merge(1, 2, 0, 0, 10, xlwt.easyxf(num_format_str="0000"))
    sheet.write(1, 1, xlwt.Formula("2+3"))
    sheet.row(2).set_cell_error(1, 0x2A)
    book.save(file := io.BytesIO())
    assert read(file.getvalue()) == {2: ["0010", "#UNCALCULATED"], 3: ["0010", "#N/A"]}


def changed(part, change):
    parts = made.xlsx_parts('<row r="1"><c r="A1"><v>1</v></c></row><row r="2"><c r="A2"><v>2</v></c></row>')
    return made.zipped(parts | {part: change(parts[part])})


SHEET, ENTITY = "xl/worksheets/sheet1.xml", '<!DOCTYPE a [<!ENTITY e "x">]>'
TRUE = xlsb_cell(4, 0, b"\1")
REFUSED = [
    (changed(SHEET, lambda xml: xml.replace('"2"', '"1"').replace("A2", "A1")), "line 1: two rows"),
    (changed(SHEET, lambda xml: xml[: xml.index('<row r="2"')]), "cut short"),
    (changed(SHEET, lambda xml: ENTITY + xml), "entities"),
    (changed("xl/sharedStrings.xml", lambda xml: ENTITY + xml), "entities"),
    (changed(SHEET, lambda xml: xml.replace("A2", "A2000000")), "1,048,576 rows"),
    (changed(SHEET, lambda xml: xml.replace("A2", "XFD2")), "line 2.*1,000 columns"),
    (changed(SHEET, lambda xml: xml.replace("A2", "ZZ1000000")), "20,000,000 cells"),
    (changed(SHEET, lambda xml: xml.replace('"A2"', '"A2" t="s"')), "damaged"),
    (changed(SHEET, str)[:-40], "damaged"),
    (made.zipped({"positions.csv": "a,b"}), "zip archive but not"),
    (made.ods(ods_row(FIVE, 10**9)), "1,048,576 rows"),
    (made.ods(ods_row(ods_cell('table:number-columns-repeated="999999999"', "x"))), "1,000 columns"),
    (made.ods(ods_row(ods_cell('table:number-columns-repeated="999"', "x"), 10**6)), "20,000,000 cells"),
    (made.ods(ods_row(ods_cell("", "x" * 4000), 10**6)), "bytes unpacked"),
    (made.xlsb(xlsb_row(1) + TRUE, end=False), "cut short"),
    (made.xlsb(xlsb_row(1) + TRUE + xlsb_row(1) + TRUE), "line 1: two rows"),
    (made.xlsb(xlsb_row(2**31) + TRUE), "1,048,576 rows"),
    (made.xlsb(xlsb_row(1) + TRUE + xlsb_row(10**6) + xlsb_cell(4, 900, b"\1")), "20,000,000 cells"),
]


@pytest.mark.parametrize(("content", "cause"), REFUSED, ids=[cause for _, cause in REFUSED])
def test_workbooks_that_are_refused(content, cause):
    with pytest.raises(ExdateError, match=f"book.*{cause}"):
        read(content)


def test_a_long_text_shared_by_many_cells_counts_each_time(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 100_000)
    with pytest.raises(ExdateError, match="bytes unpacked"):
        read(made.xlsx('<row><c t="s"><v>0</v></c></row>' * 100, strings=[f"<t>{'x' * 4000}</t>"]))


def test_a_last_sheet_that_is_full_may_have_been_cut_off(monkeypatch):
    monkeypatch.setattr(limits, "SHEET_ROWS", 3)
    assert len(read(made.xlsx("<row><c><v>1</v></c></row>" * 2))) == 2
    with pytest.raises(ExdateError, match="filled to line 3"):
        read(made.xlsx("<row><c><v>1</v></c></row>" * 3))
