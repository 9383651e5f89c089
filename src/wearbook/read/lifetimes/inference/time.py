"""Which column holds the time."""

from wearbook.read.lifetimes.status.states import senses
from wearbook.read.table import Column, Columns
from wearbook.read.values.time_column import choose_headed_time
from wearbook.read.words import names_a_count


def choose_time(columns: Columns) -> Column:
    """By its header or, failing that, as the one column of figures that could be the time."""
    if time := choose_headed_time(columns):
        return time
    figures = [*filter(_could_be_time, columns.figures)]
    if len(columns.all) == 1 and not (columns.given or columns.taken):
        figures = columns.all
    if figures and all(column.says("condition") for column in figures):  # as in an S-N curve
        figures = figures + [column for column in columns.figures if column.header == "N"]
    likely = [column for column in figures if not (column.is_label or column.says("design"))]
    if len(likely) != 1:
        raise columns.undecided("time_column", figures)
    return columns.assume("time_column", likely[0])


def _could_be_time(column: Column) -> bool:
    if senses(column) <= {"yes", "no"} or column.role == "start" or names_a_count(column.header):
        return False
    return column.role in ("", "value", "failed") or column.holds("date")
