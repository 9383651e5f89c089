"""A row for each unit and a column for each inspection, turned so that time runs down."""

import re
from collections import Counter

import numpy as np

from wearbook.read.sources.grid import shown
from wearbook.read.table import Column, New, Table, above, derive, kept, labels
from wearbook.read.wear.headers import family, is_time, names_units
from wearbook.read.wear.layouts.heading import Heading, Moment
from wearbook.read.words import MEASURES, TIME_MEASURES, has_word, key, measure_of, role_of, stem

EXAMPLE = ("unit,0 h,500 h,1000 h", "A,0.0,0.4,0.9", "B,0.1,0.6,1.1")
_SERIALS = range(32_874, 54_789)  # a spreadsheet's numbers for the days of 1990 to 2049
_YEARS, _YEARS_APART = range(1950, 2100), 5  # no one inspects at 2001, 2003 and 2006 hours


def from_rows(table: Table, heading: Heading) -> Table:
    """The table with a row for each reading.

    Pump,Wear 0 h,Wear 500 h      Pump,Age,Reading
    A,0.0,0.4                 ->  A,0 h,0.0
    B,0.1,0.6                     A,500 h,0.4
                                  B,0 h,0.1
                                  B,500 h,0.6
    """
    columns, account, moments = table.columns, table.account, _inspections(table, heading)
    first, last = min(heading.moments), max(heading.moments)
    if lost := [c for c in columns.figures if first < c.at < last and c not in moments]:
        account.warn(f"Left out, as headed with no time: {labels(lost)}.")
    names = [column for column in columns.all[:first] if column.sample and column not in moments]
    if names:
        _tidy_names(
            table, names[0], [c for c in columns.all[names[0].at + 1 : first] if c not in moments]
        )
    account.note(f"Each row is a unit, and {labels([*moments])} are inspections.")
    times, time_header = _times(table, [*moments.values()], heading.title, columns.all[:first])

    filled = np.column_stack([~table.cells(column).missing for column in moments])
    table.leave_out(filled.sum(axis=1) == 0, "no reading")
    if (gaps := table.live & ~filled.all(axis=1)).any():
        account.note(f"Cells with no reading were passed over in {table.which(gaps)}.")
    row, which = np.nonzero(filled)
    made, source = kept(table, *moments), np.array([column.at for column in moments])[which]
    things = [_what_is_read(moment) for moment in moments.values()]
    measure = measure_of(Counter(things).most_common(1)[0][0] or heading.title)
    if kind := _kind_of_things(things, times):
        made.append(New(kind, texts=np.array(things, object)[which]))
    if not names and not columns.get("unit_column"):
        numbered = np.array([f"row {at + 1}" for at in table.rows], object)
        made.append(New("Unit", texts=numbered[row]))
    measured = measure and kind != "Parameter" and key(measure) not in TIME_MEASURES
    made += [
        New(time_header, source, np.array(times, object)[which], "time_column"),
        New(f"Reading ({measure})" if measured else "Reading", source, use="value_column"),
    ]
    return derive(table, row, made, layout="long")


def _inspections(table: Table, heading: Heading) -> dict[Column, Moment]:
    """The columns of readings and their times. "New" before the first age is age 0."""
    columns, first = table.columns, min(heading.moments)
    moments = {columns.all[at]: moment for at, moment in heading.moments.items()}
    earliest, before = heading.moments[first], columns.all[first - 1]
    aged = earliest.kind != "date" and not re.match(r"\W*0\b", earliest.time)
    if first and aged and before in columns.figures and before.says("new"):
        zero = re.sub(r"[\d.,' ]*\d", "0", shown(earliest.time))
        return {before: earliest._replace(time=zero)} | moments
    return moments


def _tidy_names(table: Table, names: Column, others: list[Column]) -> None:
    """Leave out a row of times or of limits, and fill down an item that stands above its points."""
    cells = table.cells(names)
    timed = cells.where(
        lambda name: role_of(name) in (("time", True), ("date", True)) and len(name) > 1
    )
    other = cells.where(lambda name: has_word(name, "limit", "ambient") and "9" not in name)
    table.leave_out(timed | other, "not the readings of a unit")
    if any(table.cells(column).where(bool).all() for column in others):
        table.copy_cells(names, above(cells.length > 0))


def _what_is_read(moment: Moment) -> str:
    return " ".join(re.sub(r"[(\[]\W*[)\]]|[@:_]", " ", moment.rest).split())


def _kind_of_things(things: list[str], times: list[str]) -> str:
    """With "Left 500 h" and "Right 500 h", each is a point; "Wear" and "Play" are parameters."""
    measures = {key(measure_of(thing)) for thing in things} & MEASURES.keys()
    if len({*things}) == 1 or (len({*times}) == len(times) and len(measures) < 2):
        return ""
    return "Point" if len({*map(stem, things)}) == 1 and len(measures) < 2 else "Parameter"


def _times(
    table: Table, moments: list[Moment], title: str, before: list[Column]
) -> tuple[list[str], str]:
    """The times as cells, and a header for them. A text above or before may give their unit."""
    account, times = table.account, [moment.time for moment in moments]
    if any(moment.kind == "date" for moment in moments):
        return times, "Inspection date"
    whole = [int(text) for time in times if (text := shown(time)).isdigit()]
    years = [year for year in whole if year in _YEARS]
    if len(years) == len(times) and max(years) - min(years) < _YEARS_APART * len(years):
        account.warn("The headers were read as years, each its 1 January.")
        return [f"{year}-01-01" for year in years], "Inspection date"
    texts = [title, *(column.header for column in before if not column.holds("number", "date"))]
    named = [*filter(is_time, texts)]
    serials = all(each in _SERIALS for each in whole) and any(each % 50 for each in whole)
    if len(whole) == len(times) and serials and not named:
        account.warn(
            f"Headers such as {whole[0]} were read as spreadsheet dates. If they are ages, add"
            f' their unit, as in "{whole[0]} km".'
        )
        return times, "Inspection date"
    if whole == [*range(1, len(times) + 1)] and not named:
        account.doubt(
            "The headers 1, 2, … were read as ages. If they only number the inspections, head"
            " each column with its age or date."
        )
    words = re.findall(r"[^\W\d_]+", " ".join(named))
    measure = next((word.lower() for word in words if key(word) in TIME_MEASURES), "")
    return times, f"Age ({measure})" if measure else "Age"


def refuse_rows_without_ages(table: Table) -> None:
    """Columns "Insp 1", "Insp 2", … beside a unit's name would otherwise be taken for units."""
    columns, layout = table.columns, table.options.layout
    if layout in ("wide", "long") or columns.get("value_column"):
        return
    numbers = [column for column in columns.figures if column.role not in ("time", "date")]
    if layout == "rows" or _look_like_inspections(table, numbers):
        which = labels(family(numbers) or numbers) if numbers else "the columns"
        raise table.account.unreadable(
            f"each row seems to be a unit, but the headers of {which} give no ages. Head each"
            ' inspection with its age or its date, or set layout to "wide" if they are units.',
            *EXAMPLE,
        )


def _look_like_inspections(table: Table, numbers: list[Column]) -> bool:
    columns, alike = table.columns, family(numbers) or numbers
    if len(alike) < 2:
        return False
    once_each = [c for c in columns.all[: alike[0].at] if len(c.distinct) == len(c.sample) > 1]
    names = [c for c in once_each if names_units(c.header) or (c.at == 0 and c.holds("text"))]
    if not (names := [column for column in names if not is_time(column.header)]):
        return False
    head, named = stem(alike[0].header), names_units(names[0].header)
    rounds = has_word(head, "round") or (named and role_of(head)[0] == "value")
    untimed = not columns.having("time", "date") and not columns.get("time_column")
    numbered = bool(family(numbers)) and not names_units(head)
    return (numbered and rounds) or (named and untimed and len(alike) > 2)
