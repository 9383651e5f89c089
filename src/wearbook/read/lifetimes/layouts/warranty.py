"""A layout that is known, and refused."""

import re

import numpy as np

from wearbook.read.shapes import is_figure, month_number
from wearbook.read.table import Columns


def refuse_warranty_chart(columns: Columns) -> None:
    """Returns by month of sale and month of return: a Nevada chart."""
    numbers = [column for column in columns.figures if column.holds("number")]
    heads = [column.header for column in numbers]
    next_month = np.diff([month_number(head) or np.nan for head in heads]) % 12 == 1
    periods = sum(is_figure(head) or bool(re.fullmatch(r"\D{1,9}\d+", head)) for head in heads)
    # A lot has no returns before it is sold, so the filled cells make a staircase.
    sizes = [len(column.sample) for column in numbers]
    stairs = any(sorted(sizes[at : at + 3]) in ([1, 2, 3], [2, 3, 4]) for at in range(len(sizes)))
    charted = stairs and len(numbers) > 3 and (periods > 2 or not columns.has_header)
    returned = columns.saying("returned") and not columns.saying("age")
    sales = any(c.says("sold") for c in numbers) and (periods > 1 or next_month.any() or returned)
    if "time_column" not in columns.given and (charted or sales or next_month.sum() > 1):
        raise columns.account.unreadable(
            "this seems to be a warranty chart (Nevada chart) of sales and returns by period,"
            " which is not read. Give each age its returns, and each lot the number still out.",
            *("months,status,count", "1,failed,7", "3,running,186"),
        )
