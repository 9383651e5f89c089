"""Rows of totals and statistics. "Max" may also be a name, so a label alone is not enough.

Each rule gives its own reason, so a message leads back to its function here.
"""

import re
from collections.abc import Iterator

import numpy as np

from wearbook.read.shapes import is_text
from wearbook.read.table.cells import Cells, Texts
from wearbook.read.table.table import Table
from wearbook.read.table.together import above
from wearbook.read.words import has_word, header_words, is_total, key, role_of
from wearbook.records import Flags

_LABEL_COLUMNS = 3  # a total's label stands in one of the first columns
LONGEST_FOOT = 20  # rows; a spreadsheet's descriptive statistics take 14
_FEWEST_NAMES = 3  # that show a column to name every row differently
_MOST_COMPARED = 20  # columns
_MINUTES = re.compile(r"[^a-z]*\d ?min\W*", re.IGNORECASE)


def is_summary(text: str) -> bool:
    """True of "Total", "Min", "Count:", "Std dev" and "P-101 Average"; not of the time "5 min"."""
    if _MINUTES.fullmatch(text):
        return False
    words = key(text).split("_")
    ends = (words[0], words[-1], "_".join(words[:2]), "_".join(words[-2:]))
    total = is_total(text) or words == ["overall"]  # but not "Overall length"
    return total or (len(words) <= 4 and any(has_word(end, "summary") for end in ends))


def _is_statistic(text: str) -> bool:
    """True of "Grand Average" and "Min life (h)", but not of "Media filter" or "Max 200"."""
    return is_summary(text) and all(
        has_word(word, "summary", "overall", "filler")
        or is_total(word)
        or role_of(word)[0] in ("time", "value", "count", "failed")
        for word in header_words(text)
    )


def leave_out_foot(table: Table) -> None:
    """Totals and remarks below the table. A label that also stands higher up is a name."""
    totals, remarks = np.zeros_like(table.live), np.zeros_like(table.live)
    live = np.flatnonzero(table.live)
    foot = {index: _filled(table, index) for index in live[: -LONGEST_FOOT - 1 : -1]}
    # A statistic that we do not know fills the same cells as one that we do, and not as data do.
    known = {(*filled,) for index, filled in foot.items() if _is_total(table, index, filled)}
    summed = bool(known)
    known -= {(*_filled(table, index),) for index in live[: min(len(live) // 2, LONGEST_FOOT)]}
    for index, filled in foot.items():
        column, label = next(iter(filled.items()))
        alike = (*filled,) in known or (summed and key(label) in ("n", "nombre"))
        if (alike and is_text(label) and _is_unique(table, column, index)) or _is_total(
            table, index, filled
        ):
            totals[index] = True
        elif len(filled) == 1 < len(table.header) and is_text(label):
            remarks[index] = True
        else:
            break
    # "Max wear A" and "Max wear B" could be all the rows there are.
    table.leave_out(totals & (table.live & ~totals & ~remarks).any(), "totals below the table")
    table.leave_out(remarks, "no figures; taken for a remark below the table")


def _filled(table: Table, index: int) -> dict[int, str]:
    return {at: cell for at, cell in enumerate(table.grid.row(table.lines[index])) if cell}


def _is_total(table: Table, index: int, filled: dict[int, str]) -> bool:
    column, label = next(iter(filled.items()))
    summing = is_total(label) or (_is_statistic(label) and _may_label(table, column))
    return summing and _is_unique(table, column, index)


def _may_label(table: Table, column: int) -> bool:
    """A condition may be "Average", and an inspector "Max"."""
    header = table.header[column] if column < len(table.header) else ""
    return not has_word(header, "rating", "incidental") or role_of(header)[0] == "unit"


def _is_unique(table: Table, column: int, index: int) -> bool:
    codes = table.cells(column).texts[1]
    return not (table.live & (codes == codes[index]))[:index].any()


def _labels(table: Table) -> Iterator[tuple[Cells, Flags, Flags]]:
    """Each first column that has labels like totals: its cells, the live rows with such a label,
    and the rows with nothing to the left of it."""
    leading = table.live.copy()
    for column in range(min(_LABEL_COLUMNS, int(table.grid.widths.max()))):
        cells = table.cells(column)
        if _may_label(table, column) and (marked := cells.where(is_summary) & table.live).any():
            yield cells, marked, leading
        leading = leading & cells.where("".__eq__)


def leave_out_subtotals(table: Table) -> None:
    """Totals inside the table."""
    for cells, marked, leading in _labels(table):
        gappy = _lack_a_cell(table, marked)
        if _are_among_figures(cells, table.live & ~marked):
            table.leave_out(marked & leading, "totals, labelled in a column of figures")
        else:
            reasons = _reasons_by_place(cells, table.live, marked, leading)
            for reason in dict.fromkeys(filter(None, reasons[marked])):
                table.leave_out(reasons == reason, f"totals, {reason}")
        table.leave_out(gappy, "totals, with a cell empty that the data fill")


def _are_among_figures(cells: Cells, others: Flags) -> bool:
    return bool(others.any() and not (cells.where(is_text) & others).any())


def _reasons_by_place(cells: Cells, live: Flags, marked: Flags, leading: Flags) -> Texts:
    """Why each marked row is a total, or "". A label counts only if all its rows have a reason."""
    texts, codes = cells.texts
    data, rows = np.flatnonzero(live & ~marked), np.flatnonzero(marked)
    names = _Names([texts[code] for code in codes[data].tolist()])
    reasons, seen = np.full(len(marked), "", object), set()
    for row, before in zip(rows.tolist(), np.searchsorted(data, rows).tolist(), strict=True):
        label = cells.text(row)
        # Two rows "Max" one under the other are a unit's readings.
        if before and (key(label), before) not in seen:
            reasons[row] = names.reason(label, before, leading=bool(leading[row]))
        seen.add((key(label), before))
    return np.where(np.isin(codes, codes[marked & (reasons == "")]), "", reasons)


class _Names:
    """The names in the rows of data, some of which may be empty."""

    def __init__(self, names: list[str]) -> None:
        self._names, self._typed = names, above(np.array([*map(bool, names)], bool))
        typed = [*filter(None, names)]
        self._all_differ = len({*typed}) == len(typed) >= _FEWEST_NAMES

    def reason(self, label: str, before: int, *, leading: bool) -> str:
        """Why a label is no name, with so many rows of data before it; or ""."""
        names, name = self._names, key(self._names[self._typed[before - 1]])
        if name and (key(label).startswith(f"{name}_") or key(label).endswith(f"_{name}")):
            return "named after the unit above"  # P1, P1, P1 Average
        if not (leading and _is_statistic(label)):
            return ""
        in_block = before > 1 and names[before - 1] in (names[before - 2], "")
        if in_block and (before == len(names) or not name or key(names[before]) != name):
            return "at the end of a unit's rows"  # P1, P1, Average, P2
        return "among the names of single parts" * self._all_differ  # a, b, c, Subtotal, d


def _lack_a_cell(table: Table, marked: Flags) -> Flags:
    """The marked rows, if all have nothing in a column that all the other rows fill."""
    rest = table.live & ~marked
    gaps = (table.cells(at).missing for at in range(min(len(table.header), _MOST_COMPARED)))
    enough = rest.sum() >= max(_FEWEST_NAMES, marked.sum())
    return marked & (enough and any(gap[marked].all() and not gap[rest].any() for gap in gaps))


def leave_out_known_totals(table: Table) -> None:
    """The totals that show once the columns are chosen: by their time, or by their unit's name."""
    times = table.cells(table.columns.time)
    timeless = times.where(is_summary)
    if times.missing.any():
        for column in range(min(_LABEL_COLUMNS, int(table.grid.widths.max()))):
            timeless |= times.missing & table.cells(column).where(_is_statistic)
    table.leave_out(timeless, "totals, with no time")
    if unit := table.columns.get("unit_column"):
        names = table.cells(unit)
        marked = names.where(_is_statistic) & table.live
        sure = marked & ~names.where(lambda name: has_word(name, "also_names"))
        if sure.any() and (table.live & ~marked).any():
            table.leave_out(marked, "totals, in place of a unit's name")


def warn_of_total_labels(table: Table) -> None:
    """Of the rows that were kept. Beyond the first filled cell only a bare "Max" counts."""
    for cells, marked, leading in _labels(table):
        unsure = marked & (leading | cells.where(_is_statistic))
        if 0 < unsure.sum() <= max(_FEWEST_NAMES, table.live.sum() / 2):  # "STD-1" is a name.
            table.account.warn(
                f"Read as data, though labelled like totals: {table.which(unsure)}."
                " If they are totals, delete them."
            )
