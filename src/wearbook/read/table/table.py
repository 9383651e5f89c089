"""One table: a header over rows of cells, each of which knows where the user typed it."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from copy import copy
from functools import cached_property
from operator import index
from typing import SupportsIndex

import numpy as np

from wearbook.errors import InputError
from wearbook.options import Options
from wearbook.read.account import Account
from wearbook.read.sources.grid import Grid, Sheet
from wearbook.read.table.cells import Cells, Texts
from wearbook.read.table.column import Column
from wearbook.read.table.columns import Asked, Columns
from wearbook.read.table.names import number_names
from wearbook.read.table.sampling import sample_columns
from wearbook.read.words import listed, quoted
from wearbook.records import Flags, Integers


class Table:
    """Arrays have one entry for each row.

    `lines` are the rows' numbers in `grid`, and `rows` their numbers in the user's sheet, from 0.
    The two differ in a table that was made from another. Such a table also keeps each cell's own
    column in `origins`, and each row's sheet in `sheets` if there are several.

    As it is read, four things change, each through its own methods:

    the use of each column              `columns.take`, `choose` and `assume`
    which rows are still `live`         `leave_out` (which tells the user), `drop` and `refuse`
    each row's `group`, if any          `set_groups`
    empty cells that repeat another     `copy_cells`
    """

    def __init__(
        self, sheet: Sheet, options: Options, grid: Grid, header: list[str], lines: Integers
    ) -> None:
        self.sheet, self.options = sheet, options
        self.account: Account = sheet.account
        self.grid, self.header, self.lines, self.rows = grid, header, lines, lines
        self.asked: Asked = options.columns
        self.live = np.ones(len(lines), bool)
        self.titles: list[list[str]] = []  # the filled rows above the header
        self.origins: dict[int, Texts] = {}
        self.sheets: Texts | None = None
        self.group: Integers | None = None  # with `by`, indexes `group_names`
        self.group_names: tuple[str, ...] = ()
        self.group_errors: dict[str, str] = {}
        self._cells: dict[tuple[int, ...], Cells] = {}
        self._copied: dict[int, Integers] = {}  # a column's lines, where they are not its own

    @cached_property
    def columns(self) -> Columns:
        lines = self.lines[self.live] if self.live.any() else self.lines
        return Columns(sample_columns(self.grid, self.header, lines), self.asked, self.account)

    def quietly(self) -> "Table":
        """The same table, to try a reading on without leaving a trace in its account."""
        quiet = copy(self)
        quiet.account, quiet.live = Account(self.account.file, self.account.sheet), self.live.copy()
        return quiet

    def cells(self, *columns: SupportsIndex) -> Cells:
        places = tuple(map(index, columns))
        if places not in self._cells:
            spans = [self.grid.column(self._copied.get(at, self.lines), at) for at in places]
            start, length = (np.column_stack(part).ravel() for part in zip(*spans, strict=True))
            self._cells[places] = Cells(self.grid.data, start, length, places)
        return self._cells[places]

    def names(self, column: Column) -> tuple[Integers, tuple[str, ...]]:
        """Each row's name in a column, numbered in order of appearance; "" where it has none."""
        return number_names(self.cells(column), self.live, column.label, self.account)

    def copy_cells(self, column: SupportsIndex, like: Integers) -> None:
        """Give each row of a column the cell of the row that it is `like`."""
        at = index(column)
        self._copied[at] = self._copied.get(at, self.lines)[like]
        self._cells = {places: cells for places, cells in self._cells.items() if at not in places}

    def fill_merged(self) -> None:
        """Let a cell that is merged down several rows of data stand in each of them."""
        like: dict[int, Integers] = defaultdict(lambda: np.arange(len(self.rows)))
        for rows, columns in self.sheet.merged:
            top, end = np.searchsorted(self.rows, [rows.start, rows.stop])
            if end > top + 1 and self.rows[top] == rows.start:
                like[columns.start][top:end] = top
        for column, tops in like.items():
            self.copy_cells(column, tops)
        if like:
            self.account.note("A merged cell was read in each row that it covers.")

    def in_use(self, cells: Cells) -> Flags:
        return np.repeat(self.live, len(cells.columns))

    def set_groups(self, group: Integers, names: tuple[str, ...]) -> None:
        self.group, self.group_names = group, names

    def drop(self, marked: Flags) -> None:
        """Leave rows out in silence."""
        self.live &= ~marked

    def leave_out(self, marked: Flags, why: str, *, warn: bool = True) -> None:
        if (marked := marked & self.live).any():
            tell = self.account.warn if warn else self.account.note
            tell(f"Left out ({why}): {self.which(marked)}.")
            self.drop(marked)

    def which(self, marked: Flags) -> str:
        """The user's own rows, in a phrase."""
        numbers = self.rows[marked] + 1
        if self.sheets is None:
            numbers = np.unique(numbers)
            places = [str(number) for number in numbers[:8]]
            return f"row{'s' * (len(numbers) > 1)} {listed(places, len(numbers))}"
        pairs = dict.fromkeys(zip(numbers.tolist(), self.sheets[marked], strict=True))
        return listed([f"row {number} of {sheet}" for number, sheet in pairs])

    def origin(self, at: int) -> Texts:
        """For each cell of a column, the label of the user's own column."""
        if at in self.origins:
            return self.origins[at]
        return np.broadcast_to(np.array(self.columns.all[at].label, object), len(self.rows))

    def error(self, cells: Cells, cell: int, cause: str, **settings: object) -> InputError:
        """An error at one cell; {} in the cause stands for its text."""
        row, at = divmod(cell, len(cells.columns))
        cause = cause.replace("{}", quoted(cells.text(cell)), 1)
        sheet = "" if self.sheets is None else self.sheets[row]
        place = (sheet, f"row {self.rows[row] + 1}", self.origin(cells.columns[at])[row])
        return self.account.error(cause, *place, **settings)

    def refuse(
        self, cells: Cells, bad: Flags, cause: str | Callable[[int], str], **settings: object
    ) -> None:
        """Stop at the first bad cell or, with `by`, give up each group that has one."""
        if not bad.any():
            return
        found = np.flatnonzero(bad & self.in_use(cells))
        rows = found // len(cells.columns)
        groups = np.zeros_like(rows) if self.group is None else self.group[rows]
        spoiled, first, counts = np.unique(groups, return_index=True, return_counts=True)
        for group, cell, count in zip(spoiled, found[first].tolist(), counts, strict=True):
            said = cause if isinstance(cause, str) else cause(cell)
            if count > 1:
                said += f" {count - 1:,} more like it {'follows' if count == 2 else 'follow'}."
            error = self.error(cells, cell, said, **settings)
            if self.group is None:
                raise error
            self.group_errors[self.group_names[group]] = str(error)
        if self.group is not None:
            self.drop(np.isin(self.group, spoiled))


def with_rows(table: Table, header: list[str], columns: Sequence[Texts], rows: Integers) -> Table:
    """A table of the same sheet with these cells, which stand for those of the user's `rows`."""
    grid = Grid.of(zip(*columns, strict=True), table.grid.separator)
    made = Table(table.sheet, table.options, grid, header, np.arange(len(rows)))
    made.account, made.rows, made.titles = table.account, rows, table.titles
    return made
