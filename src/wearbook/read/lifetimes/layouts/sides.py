"""In a table with no status, the columns of numbers that are headed as failures or survivors."""

from typing import NamedTuple

from wearbook.read.lifetimes.status.states import FAILURES, SURVIVALS, sense_of, senses
from wearbook.read.table import Column, Columns, Table, labels, prefer
from wearbook.read.words import has_word, header_words, key, measure_of, mentions

NOT_OF_SIDES = ("lower_column", "unit_column")  # a table made of sides has these only if it says so


class Sides(NamedTuple):
    """Columns about the failures, the survivors, and all that were seen; and the other figures."""

    failed: list[Column]
    sound: list[Column]
    seen: list[Column]
    rest: list[Column]
    timed: bool  # whether the ages are in none of the sides

    @property
    def unnamed(self) -> list[Column]:
        """The other figures that could be ages."""
        return [column for column in self.rest if not column.says("condition")]


def has_status(table: Table, among: list[Column]) -> bool:
    """Whether an option gives a status or a count, or one of these columns reads as a status."""
    told = table.options.failed_value or {"status_column", "count_column"} & table.columns.given
    return bool(told) or any(each & FAILURES and each & SURVIVALS for each in map(senses, among))


def find_sides(table: Table) -> Sides | None:
    """None if the table has a status."""
    columns = table.columns
    if has_status(table, columns.unused):
        return None
    figures = [c for c in columns.figures if not c.says("share", "outcome")]
    figures = [c for c in figures if not c.says("design") or c.says("failures", "withdrawn")]
    side = {column: side_of(columns, column) for column in figures if _may_be_a_side(column)}
    failed, sound, seen = ([c for c in side if side[c] == each] for each in Sides._fields[:3])
    rest = [column for column in figures if not side.get(column) and column.is_observed]
    timed = bool(columns.get("time_column")) or any(column.is_timed for column in rest)
    return Sides(failed, sound, seen, rest, timed)


def _may_be_a_side(column: Column) -> bool:
    """False of "Failure no", which runs 1, 2, 3."""
    numbering = column.is_running_number and key(column.header).endswith(("_no", "_number", "_nr"))
    return column.holds("number") and not numbering


def side_of(columns: Columns, column: Column) -> str:
    """Whether a column is of the "failed", the "sound" or all the "seen" parts; or else ""."""
    letter = key(column.header)
    if letter in ("f", "s") and {"f", "s"} <= {key(other.header) for other in columns.all}:
        return "failed" if letter == "f" else "sound"
    if letter == "events" and columns.saying("at_risk"):
        return "failed"
    # "Miles (not failed)" says it where a unit of measure would stand.
    in_brackets = sense_of(measure_of(column.header)) in ("suspended", "running")
    return "sound" if in_brackets and len(column.measure) > 1 else side_named(column.header)


def side_named(text: str) -> str:
    """The same, of a header, a title or a sheet's name."""
    failed = mentions(text, "failed") or has_word(text, "failures", "damaged")
    # "No. failed" is a count, and denies nothing.
    negated = any(has_word(word, "negation") for word in header_words(text) if word != "no")
    survived = mentions(text, "censored") or has_word(text, "sound", "withdrawn", "surviving")
    if survived or (failed and negated):
        return "sound"
    return "failed" if failed else "seen" if has_word(text, "examined") else ""


def only_one(columns: Columns, side: list[Column]) -> Column:
    """The one column of a side, leaving aside its running total."""
    side = prefer(side, lambda column: not column.says("meter"))
    if len(side) > 1:
        raise columns.account.unreadable(
            f"{labels(side)} each seem to hold a list or a count of their own. Give one row to"
            " each age and kind.",
            *("hours,mode,count", "500,seal,2", "2000,running,12"),
        )
    return side[0]
