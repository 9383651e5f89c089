"""Make one table from another. Each layout is such a step, towards a plain table."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from wearbook.read.account import Account
from wearbook.read.table.cells import Texts
from wearbook.read.table.column import Column
from wearbook.read.table.not_data import check_widths
from wearbook.read.table.table import Table, with_rows
from wearbook.read.words import quoted
from wearbook.records import Integers


class New(NamedTuple):
    """A column of the new table, to be taken for the option `use` if that is given.

        New("Site", site)                     an old column, copied
        New("Wear", places)                   in each new row, the cell at that row's own place
        New("Unit", texts=names)              a text for each new row
        New("Hours", packed, texts=hours)     the same, but an error names the old column

    So a cell "500: 0.4" is split by two of the last kind.
    """

    header: str
    source: Column | Integers | None = None
    texts: Texts | list[str] | None = None
    use: str = ""


def kept(table: Table, *without: Column | None) -> list[New]:
    """The columns as they are, except those."""
    dropped = set(without)
    return [New(column.header, column) for column in table.columns.all if column not in dropped]


def derive(
    table: Table,
    rows: Integers,
    columns: Sequence[New],
    lacking: Sequence[str] = (),
    **options: Any,
) -> Table:
    """A table with these columns, and a row for each of the old table's `rows` that is live.

    To put columns 1 and 2 of a table of two rows one under the other, take the rows 0, 1, 0, 1,
    and a `New` whose source is 1, 1, 2, 2.

    An option that names a column follows it to its new place, and those in `lacking` get none.
    `options` replace the other options, such as `layout`.
    """
    sources = {new: each.source for new, each in enumerate(columns) if each.source is not None}
    last = max(int(np.max(_places(source), initial=0)) for source in sources.values())
    check_widths(table, table.cells(0), 0, last)
    live = table.live[rows]
    if not live.any():
        raise table.account.error("no row holds data.")

    def gather(source: Column | Integers, of: Callable[[int], Texts]) -> Texts:
        """For each new row, the entry that `of` gives for its source column."""
        used, which = np.unique(_places(source), return_inverse=True)
        found: Texts = np.stack([of(place) for place in used.tolist()])[which, rows]
        return found[live]

    texts = [
        gather(sources[new], lambda place: table.cells(place).array)
        if each.texts is None
        else np.asarray(each.texts, object)[live]
        for new, each in enumerate(columns)
    ]
    made = with_rows(table, [each.header for each in columns], texts, table.rows[rows][live])
    made.options = replace(table.options, **options)
    made.origins = {new: gather(source, table.origin) for new, source in sources.items()}
    made.sheets = None if table.sheets is None else table.sheets[rows][live]
    moved: dict[Column | None, int | None] = {None: None}
    for new, source in sources.items():
        if isinstance(source, Column):
            moved.setdefault(source, new)
    asked = {option: table.columns.get(option) for option in table.asked}
    made.asked = (
        {option: moved[column] for option, column in asked.items() if column in moved}
        | dict.fromkeys(lacking)
        | {each.use: new for new, each in enumerate(columns) if each.use}
    )
    return made


def _places(source: Column | Integers) -> int | Integers:
    return source.at if isinstance(source, Column) else source


def stacked(tables: Sequence[Table]) -> Table:
    """The tables of several sheets, which `derive` has given the same columns, as one."""
    first, places = tables[0], range(len(tables[0].header))
    texts = [np.concatenate([each.cells(at).array for each in tables]) for at in places]
    made = with_rows(first, first.header, texts, np.concatenate([each.rows for each in tables]))
    made.origins = {at: np.concatenate([each.origin(at) for each in tables]) for at in places}
    sheets = np.array([each.account.sheet for each in tables], object)
    made.sheets = np.repeat(sheets, [len(each.rows) for each in tables])
    made.account, made.asked = Account(first.account.file), first.asked
    for each in tables:
        name = f"Sheet {quoted(each.sheet.name)}: "
        made.account.warnings += [name + said for said in each.account.warnings]
        made.account.doubts += [name + said for said in each.account.doubts]
    return made
