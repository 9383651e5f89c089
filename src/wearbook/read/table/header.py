"""Find the header and the first row of data, below any title."""

import re
from itertools import zip_longest

import numpy as np

from wearbook.options import Options
from wearbook.read.account import Account
from wearbook.read.shapes import is_figure, is_text, kind_of
from wearbook.read.sources.grid import Grid, Sheet
from wearbook.read.words import MEASURES, key, measure_of, quoted, role_of
from wearbook.records import Integers


def sample_size(grid: Grid) -> int:
    """How many rows to judge a table by: fewer when it is very wide."""
    return int(np.clip(50_000 // grid.widths.max(), 12, 200))


def find_header(sheet: Sheet, options: Options) -> tuple[list[str], Integers]:
    """The header's cells (none if there is no header), and the rows below it that are not empty."""
    account, filled, given = sheet.account, sheet.grid.filled_rows(), options.header_row
    if sheet.typed:
        return sheet.grid.row(0), filled[filled > 0]
    top = _Top(sheet, filled, given)
    header = _guess_header(top, options, account) if given is None else given - 1 if given else None
    names: list[str] = []
    if header is None:
        first = top.first_with_figures()
        account.note("There is no header (header_row names one, for example 1).")
    else:
        account.note(f"The header is row {header + 1} (header_row names another).")
        names, first = _with_row_below(sheet, top, header)
    titles = [index for index in top.rows if index < (first if header is None else header)]
    if titles:
        account.note(f"The text down to row {titles[-1] + 1} is a title and was left out.")
    if given is None:
        _warn_of_lost_data(top, titles, header, names, account)
    return names, filled[filled >= first]


class _Top:
    """The first filled `rows` of a sheet, by their numbers from 0.

    The lower half of them is surely data. It shows which columns are `used`, and which `numeric`.
    """

    def __init__(self, sheet: Sheet, filled: Integers, header_row: int | None) -> None:
        lines = filled[filled >= (header_row or 0) - 1][: sample_size(sheet.grid)]
        rows = {int(index): row for index in lines if any(row := sheet.grid.row(index))}
        if header_row and header_row - 1 not in rows:
            raise sheet.account.error(f"header_row is {header_row}, but that row is empty.")
        if not rows:
            raise sheet.account.error("there is no data.")
        data = [row for row in rows.values() if any(map(is_figure, row))] or list(rows.values())
        columns = zip_longest(*data[len(data) // 2 :], fillvalue="")
        kinds = [[*map(kind_of, cells)] for cells in columns]
        self.used = [at for at, each in enumerate(kinds) if 2 * each.count("blank") <= len(each)]
        self.numeric = [
            at
            for at, each in enumerate(kinds)
            if each.count("number") + each.count("date") >= max(1, each.count("text"))
        ]
        self.rows = {index: row + [""] * (len(kinds) - len(row)) for index, row in rows.items()}
        self._last = data[-1]

    def fill(self, index: int) -> int:
        """How many of the used columns a row fills."""
        return sum(bool(self.rows[index][at]) for at in self.used)

    def figures(self, index: int) -> list[bool]:
        """For each numeric column, whether a row has a number or a date in it."""
        return [is_figure(self.rows[index][at]) for at in self.numeric]

    def is_data(self, index: int) -> bool:
        figures = any(self.figures(index)) and not _are_levels(self.rows[index], self._last)
        return figures and 2 * self.fill(index) > len(self.used)

    def first_of_data(self) -> int:
        """A title such as "Fitted on, 2024-01-31" looks like data, until words head each figure."""
        if not (data := [*filter(self.is_data, self.rows)]):
            return min(self.rows) + 1
        worded = (i for i, row in self.rows.items() if all(is_text(row[at]) for at in self.numeric))
        header = next(worded, -1) if len(data) > 3 and len(self.numeric) > 1 else -1
        return next(i for i in data if i > header) if data[0] < header < data[2] else data[0]

    def first_with_figures(self) -> int:
        """With no header, a row with a figure in it may be data with gaps, and is no title."""
        first = self.first_of_data()
        return next(
            (index for index in self.rows if index < first and any(self.figures(index))), first
        )


def _guess_header(top: _Top, options: Options, account: Account) -> int | None:
    """The row that best names the columns; or else the fullest row above the data."""
    wide = {index: row for index, row in top.rows.items() if 2 * top.fill(index) >= len(top.used)}
    if (header := _by_names(wide, top.numeric, options)) is not None:
        return header
    if _is_turned(top.rows, first := top.first_of_data()):
        raise account.error(
            "the table seems to have a row for each unit and a column for each time. Transpose"
            " it, so that time runs down a column; if this row is data, set header_row to 0.",
            f"row {first + 1}",
        )
    above = [index for index in wide if index < first and not _are_measures(wide[index])]
    above = above or [index for index in wide if index < first and role_of(wide[index][0])[0]]
    return max(above, key=lambda index: (top.fill(index), index), default=None)


def _by_names(rows: dict[int, list[str]], numeric: list[int], options: Options) -> int | None:
    """The row that best names the columns, if one has a known name above figures."""
    asked = {key(name) for name in options.columns.values() if not name.isdigit()}
    scores = {}
    for (index, row), below in zip(rows.items(), [*rows.values(), []][1:], strict=True):
        texts = [at for at, cell in enumerate(row) if kind_of(cell) == "text"]
        over_figures = set(texts).intersection(numeric)
        # Beside figures, only the name of the time column marks a header: "time, 101, 102".
        beside = any(map(is_figure, row))
        # One known word in a longer text may be a title's, unless the data follow at once.
        follows = any(map(is_figure, below)) or _are_measures(below)
        known = set()
        for at in texts if over_figures else ():
            role, whole = role_of(row[at])
            fits = role in ("time", "date") and not re.search(r"\d", row[at]) if beside else role
            if (fits and (whole or follows)) or key(row[at]) in asked:
                known.add(at)
        units_of_all = len({*row}) == 1 < len(row) and _are_measures(row)  # "h, h, h"
        if known & over_figures and not units_of_all:
            scores[index] = (len(known) + sum(map(bool, row)) + follows, len(texts), -index)
    return max(scores, key=scores.__getitem__, default=None)


def _with_row_below(sheet: Sheet, top: _Top, header: int) -> tuple[list[str], int]:
    """The names, with any second tier or units of measure from the next row; and the row after."""
    names, below = sheet.grid.row(header), next((i for i in top.rows if i > header), None)
    if below is not None and _is_second_tier(top.rows[header], top.rows[below], top.used):
        sheet.account.note(f"Row {below + 1} names the columns under a merged header.")
        tiers = zip_longest(names, sheet.grid.row(below), fillvalue="")
        return [low or high for high, low in tiers], below + 1
    if below is not None and _are_measures(top.rows[below]):
        sheet.account.note(f"Row {below + 1} gives the units of measure.")
        measures = [cell.strip("()[]-") for cell in top.rows[below]] + [""] * len(names)
        pairs = zip(names, measures, strict=False)
        return [f"{n} ({m})" if m and m != measure_of(n) else n for n, m in pairs], below + 1
    return names, header + 1


def _warn_of_lost_data(
    top: _Top, titles: list[int], header: int | None, names: list[str], account: Account
) -> None:
    like_data = [index for index in titles if top.is_data(index) and all(top.figures(index))]
    lone = "".join(names) if len(top.used) == 1 else ""
    # "Hours x1000" is a header, but "1000 hours or so" may be data.
    if header is not None and re.search(r"\d" if role_of(lone)[0] != "time" else r"^\W*\d", lone):
        like_data.append(header)
    if like_data:
        row = " ".join(top.rows[like_data[0]]).strip()
        account.warn(
            f"Row {like_data[0] + 1}, {quoted(row)}, was taken for a title or header, but may be"
            " data. Set header_row, or set it to 0 for no header."
        )


def _is_second_tier(header: list[str], below: list[str], used: list[int]) -> bool:
    """Whether "hours, wear, ," stands over ", A, B, C", as merged cells leave them."""
    if not used or not header[used[0]] or below[used[0]] or _are_measures(below):
        return False
    timed = role_of(header[used[0]])[0] in ("time", "date")
    gaps = any(below[at] and not header[at] for at in used)
    return gaps and (timed or not any(map(is_figure, below)))


def _is_turned(rows: dict[int, list[str]], first: int) -> bool:
    """Whether the first row with figures reads "unit, 0, 250, 500"."""
    label, *times = rows.get(first, [""])
    once = sum(row[0] == label for row in rows.values()) == 1
    return once and role_of(label) == ("unit", True) and sum(map(is_figure, times)) > 1


def _are_levels(row: list[str], data: list[str]) -> bool:
    """True of "170 °C, 190 °C" above plain numbers."""

    def measured(cells: list[str]) -> int:
        return sum(kind_of(cell) == "number" and not cell[-1].isdigit() for cell in cells)

    return measured(row) == sum(map(is_figure, row)) > 1 and not measured(data)


def _are_measures(row: list[str]) -> bool:
    cells = [cell for cell in row if kind_of(cell) != "blank"]
    known = [
        key(cell) in MEASURES or bool(re.fullmatch(r"[(\[][^,]*[)\]]", cell)) for cell in cells
    ]
    return 2 * sum(known) >= max(1, len(known)) and not any(map(is_figure, cells))
