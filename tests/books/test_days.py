"""Which business days a file states."""

from datetime import date

import pytest

from tests.support.statements import BOOK, read


@pytest.mark.parametrize(
    ("statement", "days"),
    [
        (f"As at 13 November 2023|{BOOK}", [{date(2023, 11, 13)}]),
        (f"Business date:,03/02/2024|{BOOK}", [{date(2024, 2, 3), date(2024, 3, 2)}]),
        ("Business Date,HH|2024-02-14,A,1,@,5|2024-02-13,B,1,@,6", [{date(2024, 2, 14)}, {date(2024, 2, 13)}]),
        (f"As at 13 Feb 2024, printed 14 Feb 2024|{BOOK}", [{date(2024, 2, 13)}]),
        (f"As of Feb 13, 2024|{BOOK}", [{date(2024, 2, 13)}]),
        (f"{BOOK}||As at 13 February 2024", [{date(2024, 2, 13)}]),
        (f"EOD 2024-02-13|{BOOK}", [{date(2024, 2, 13)}]),
        (f"Statement for the period 2024-02-01 to 2024-02-13|{BOOK}", [{date(2024, 2, 13)}]),
        ("Clearing Business Date,HH|2024-02-13,A,1,@,5", [{date(2024, 2, 13)}]),
        ("bus_dt,HH|2024-02-13,A,1,@,5", [{date(2024, 2, 13)}]),
        (f"Open positions 13/02/2024|{BOOK}", [{date(2024, 2, 13)}]),
        (f"Open positions 16/02/2024|{BOOK}", []),
        (f"Printed 13 February 2024|Prices as at 13 February 2024|{BOOK}", []),
        ("HH,Print Date,Trade Date|A,1,@,5,2024-03-01,2024-01-05", []),
    ],
)
def test_the_days_that_a_file_states(statement, days):
    assert [day.readings for day in read(statement).days] == days
