"""A sheet that lists each unit's fitting, or each part type's limit, joined to the readings."""

from collections.abc import Callable
from itertools import product

import numpy as np

from wearbook.errors import InputError
from wearbook.options import Options
from wearbook.read.sources.grid import Sheet
from wearbook.read.table import Column, New, Table, above, derive, kept, labels, open_table
from wearbook.read.words import key, quoted


def from_registers(
    sheets: list[Sheet], options: Options, read: Callable[[Sheet, Options], Table]
) -> Table | None:
    """The longest sheet, as `read` gives it, if each of the others is a register for it."""
    longest, *others = sorted(sheets, key=lambda sheet: -len(sheet.grid.filled_rows()))
    try:
        registers = [open_table(sheet, Options()) for sheet in others]
        table: Table | None = read(longest, options) if all(map(_facts, registers)) else None
    except InputError:
        return None
    for register in registers:
        table = table and _joined(table, register)
    return table


def _facts(register: Table) -> list[Column]:
    return [
        c
        for c in register.columns.figures
        if c.role == "start" or c.says("fitted", "limit", "bound")
    ]


def _joined(table: Table, register: Table) -> Table | None:
    """The table with the register's facts, if a column of it has mostly the register's names."""
    own = {key(header) for header in table.header}
    facts = [column for column in _facts(register) if key(column.header) not in own]
    lists = [_rows_by_name(register, c) for c in register.columns.unused if c not in facts]
    for rows, column in product(lists if facts else [], table.columns.all):
        if 2 * len({*map(key, column.distinct)} & rows.keys()) > len(column.distinct):
            return _with_facts(table, column, register, rows, facts)
    return None


def _rows_by_name(register: Table, column: Column) -> dict[str, int]:
    """Empty if a name comes twice, since it is then not clear which row counts."""
    cells, live = register.cells(column), np.flatnonzero(register.live).tolist()
    rows = {key(cells.text(at)): at for at in live}
    return rows if len(rows) == len(live) and not column.has_dates else {}


def _with_facts(
    table: Table, names: Column, register: Table, rows: dict[str, int], facts: list[Column]
) -> Table:
    """A name that the register lacks gets empty cells, which are refused when they are read."""
    cells = table.cells(names)
    texts, codes = cells.texts
    at = np.array([rows.get(key(text), -1) for text in texts])[codes[above(cells.length > 0)]]
    made = [New(c.header, texts=np.where(at < 0, "", register.cells(c).array[at])) for c in facts]
    table.account.warn(
        f"Sheet {quoted(register.sheet.name)} gave {labels(facts)} for each name in"
        f" {names.label}. To read the readings alone, set sheet to {quoted(table.sheet.name)}."
    )
    return derive(table, np.arange(len(at)), [*kept(table), *made])
