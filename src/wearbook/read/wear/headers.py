"""What a header says in a table of wear."""

import re
from collections import Counter

from wearbook.read.table import Column, prefer
from wearbook.read.table.totals import is_summary
from wearbook.read.words import has_word, role_of, stem

THINGS = ("asset", "part", "item")  # the hints for things that wear


def is_time(header: str) -> bool:
    return role_of(header)[0] in ("time", "date")


def names_units(header: str) -> bool:
    return role_of(header)[0] == "unit" or has_word(header, *THINGS, "point", "place")


def is_rate(column: Column) -> bool:
    """True of "Wear rate" and "Wear per 1000 h", but not of "Wear per side"."""
    return column.says("rate") and not re.search(r"\bper (side|face|flank|tooth)", column.header)


def is_no_wear(column: Column) -> bool:
    """True of a condition, a design value, a new part's value, a cost, a rate and a mean."""
    other = column.says("ambient", "design", "outcome", "new")
    return other or is_rate(column) or is_summary(column.header)


def observed(columns: list[Column], needed: int = 1) -> list[Column]:
    """The columns less those that are no observations of wear, if enough are left."""
    wear = [column for column in columns if column.is_observed and not is_no_wear(column)]
    # A pressure or a temperature may be what drifts, if nothing else can.
    conditions = [column for column in columns if column in wear or column.says("ambient")]
    return next((each for each in (wear, conditions) if len(each) >= needed), columns)


def family(columns: list[Column]) -> list[Column]:
    """Most of the columns, if their headers have one stem."""
    columns = prefer(columns, lambda column: not is_no_wear(column))
    # Beside S, E and W, an N is no count.
    stems = {c: stem(c.header) for c in columns if c.header and (not c.named or c.header == "N")}
    for common, count in Counter(stems.values()).most_common(1):
        if count > 1 and 2 * count > len(columns):
            return [column for column in stems if stems[column] == common]
    return []
