"""Times that are written with a mark, such as 600+, 600 F, <50 or 100-200, made into numbers."""

import re

import numpy as np

from wearbook.read.lifetimes.status.states import FAILURES, STATES, sense_of
from wearbook.read.shapes import is_figure
from wearbook.read.table import Column, Columns, New, Table, derive, kept
from wearbook.read.words import key

LAST_SEEN = "last seen working"  # heads the lower ends in a table that we make
_FIGURE = r"\d(?:[\d.,' ]*\d)?"
_WORDED = re.compile(rf"({_FIGURE}) ?\(?([^\W\d_][^\d()]*)\)?")
_MARKED = re.compile(
    rf"(?:>=?|≥) ?(?P<over>{_FIGURE})|(?P<plus>{_FIGURE}) ?\+|(?:<=?|≤) ?(?P<under>{_FIGURE})"
    rf"|(?P<low>{_FIGURE}) ?(?:-|–|\.\.|to) ?(?P<high>{_FIGURE})"
    r"|\((?P<open>[\d.]+)[,;] ?(?:(?P<shut>[\d.]+)|[Ii]nf|∞)[)\]]"
)


def empty_the_endless(table: Table) -> Table | None:
    """The table with nothing where an upper end is infinite, or a removal date says "running".

    Hours lower,Hours upper      Hours lower,Hours upper
    100,300                  ->  100,300
    300,Inf                      300,
    """
    for column in table.columns.all:
        upper = column.says("upper", "finish") or key(column.header) in ("r", "u", "time2")
        # "Status at end" and "Right censored" hold no figures, and keep their "running".
        if (upper or column.role == "date") and table.cells(column).where(is_figure).any():
            cells = table.cells(column)
            endless = (cells.saying if column.role == "date" else cells.where)(_is_endless)
            if endless.any():
                made = kept(table)
                made[column] = New(column.header, column, np.where(endless, "", cells.array))
                return derive(table, np.arange(len(cells)), made)
    return None


def _is_endless(cell: str) -> bool:
    never = cell.replace("-", "") == "99991231"  # as SAP writes it
    return never or (key(cell) or cell) in ("inf", "infinity", "∞") or sense_of(cell) == "running"


def _possible_times(columns: Columns) -> list[Column]:
    if columns.get("lower_column"):
        return []
    if time := columns.get("time_column"):
        return [time]
    return columns.having("time") or columns.having("", "failed")[:1]


def is_marked(cell: str) -> bool:
    return bool(_MARKED.fullmatch(cell)) and not is_figure(cell)


def split_words(table: Table) -> Table | None:
    """A time with its status in the same cell.

    Hours                Hours,status
    600 F            ->  600,F
    900 (suspended)      900,suspended
    """
    for column in [] if table.columns.get("status_column") else _possible_times(table.columns):
        found = [match[2] for cell in column.sample if (match := _WORDED.fullmatch(cell))]
        known = all(sense_of(word) in STATES for word in found)
        if len(found) < 2 or not known or {*found} == {"s"}:  # "12 s" may be seconds.
            continue
        cells, unmarked = table.cells(column), ""
        if not any(sense_of(word) in FAILURES for word in found):
            unmarked = "failed"
        texts, codes = cells.texts
        parts = [
            m.groups() if (m := _WORDED.fullmatch(text)) else (text, unmarked) for text in texts
        ]
        times, words = np.array(parts, object)[codes].T
        made = [*kept(table), New("status", column, words, "status_column")]
        made[column] = New(column.header, column, times, "time_column")
        return derive(table, np.arange(len(cells)), made)
    return None


def split_marks(table: Table) -> Table | None:
    """The table with a lower and an upper end in place of a time that has marks.

    Hours        Hours,last seen working
    410      ->  410,410
    600+         ,600
    500-700      700,500
    """
    made = (_split(table, column) for column in _possible_times(table.columns))
    return next(filter(None, made), None)


def _split(table: Table, column: Column) -> Table | None:
    cells = table.cells(column)
    marked = cells.where(is_marked)
    if not marked.any() or np.mean(marked | cells.missing | cells.where(is_figure)) < 0.5:
        return None
    lower, upper = cells.array.copy(), cells.array.copy()
    for row in np.flatnonzero(marked).tolist():
        if match := _MARKED.fullmatch(cells.text(row)):
            lower[row] = match["over"] or match["plus"] or match["low"] or match["open"] or ""
            upper[row] = match["under"] or match["high"] or match["shut"] or ""
    table.account.note(
        "A time such as 600+ or >600 is a part still running; <600 and 500-600 are failures"
        " between two ages."
    )
    if column.role != "time" and len(table.columns.figures) > 1:
        table.columns.assume("time_column", column)
    made = [*kept(table), New(LAST_SEEN, column, lower, "lower_column")]
    made[column] = New(column.header, column, upper, "time_column")
    return derive(table, np.arange(len(cells)), made)
