"""The closed sets of words in which the reader says what it did."""

from enum import StrEnum


class Noted(StrEnum):
    """The code of a finding."""

    SINGLE_MEMBER = "single-member"
    SEVERAL_DATES = "several-dates"
    PADDED_CODES = "padded-codes"
    DASH_AS_ZERO = "dash-as-zero"
    LONG_AND_SHORT = "long-and-short"
    CONVERTED_CODES = "converted-codes"
    UNCHECKED_TOTAL = "unchecked-total"
    CLIENT_CALLED_TOTAL = "client-called-total"
    BLANK_CLIENT = "blank-client"
    COMPLETED_CODES = "completed-codes"
    ROWS_SET_ASIDE = "rows-set-aside"
    SHEET_NAMES = "sheet-names"
    UNREADABLE_COLUMN = "unreadable-column"


class Reason(StrEnum):
    """Why a row holds no position."""

    BLANK = "blank"
    TEXT = "text"
    HEADING = "heading"
    REPEATED_HEADER = "repeated header"
    ROW_COUNT = "row count"
    TOTAL = "total"
    WRAPPED = "end of the line above"
    OTHER_TABLE = "table of something else"
    OTHER_ASSET = "cash or another asset"
    OTHER_SHARE = "unreadable, and on another share"
    OTHER_SECTION = "section of closed positions or other records"
    OTHER_DAY = "another day"
    CANCELLED = "cancelled"
    REPEATED = "repeated trade"
    LOT = "lot of a summary row"
    COPY = "copy or summary of other rows"


class Layout(StrEnum):
    """A way in which a file differs from one tidy table."""

    NO_HEADER = "no header"
    WRAPPED_HEADER = "wrapped headings"
    WRAPPED_CODES = "wrapped codes"
    SEVERAL_SHEETS = "several sheets"
    SEVERAL_TABLES = "several tables"
    SIDE_BY_SIDE = "tables side by side"
    RECORD_TYPES = "record types"
    CROSSTAB = "crosstab"
    MEMBER_HEADINGS = "members in headings"
    CLIENT_HEADINGS = "clients in headings"
    CONTRACT_HEADINGS = "contracts in headings"
    EXPIRY_HEADINGS = "expiries in headings"
    SIDE_HEADINGS = "sides in headings"
    DITTO = "codes written once for several rows"
    ROLLUPS = "subtotals with a blank client"
    LOTS = "summary rows with their lots"
    SEVERAL_DAYS = "several days"


class Origin(StrEnum):
    """Where a column came from, if not from one of the table's own."""

    HEADINGS = "headings"
    HEADER = "the header"
    SHEET = "the sheet's name"
    NOWHERE = "none"
